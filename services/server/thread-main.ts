import { Registry } from 'prom-client';
import { must } from '../../shared/base/collections';
import { type Peer, peerOf } from '../../shared/platform/bus/in-process';
import { LocalLive } from '../../shared/platform/live/live';
import type { Environment } from '../../shared/platform/runtime/environment';
import type { Background } from '../../shared/platform/service/service';
import type { CommonTables } from '../../shared/platform/store/common-tables';
import type { Store } from '../../shared/platform/store/store';
import { ThreadLock } from '../../shared/platform/threads/thread-lock';
import { asBuffer, ThreadRpc } from '../../shared/platform/threads/thread-rpc';
import type { Host } from '../../shared/platform/threads/worker-module';
import { createLog, warnOfLostConnection } from './log';
import { LocalRunner } from './runner';
import { openDatabase, openEmbedded } from './stores';
import type { HostCalls, ThreadCalls, ThreadData } from './thread-calls';

async function backgroundOf(
  { service, settings }: ThreadData,
  store: Store<CommonTables>,
  env: Environment,
  publicUrl: () => string,
): Promise<Background> {
  if (service === 'reconciler') {
    const { reconcilerCore, reconcilerOf } = await import('../reconciler/reconciler-core.js');
    const alerting = { channels: settings.channels, publicUrl };
    return reconcilerCore(reconcilerOf(alerting, store, env));
  }
  const { bookBackground, bookOf } = await import('../../shared/book/book-background.js');
  return bookBackground(bookOf(service === 'manager-book' ? 'manager' : 'custodian', store, env));
}

function joinPeers(own: Peer, peers: ThreadData['peers']): Peer[] {
  const take: Peer['take'] = (topic, messages) =>
    own.take(
      topic,
      messages.map(({ value, origin }) => ({ value: value && asBuffer(value), origin })),
    );
  return peers.map(({ port, ...topics }) => {
    const rpc = new ThreadRpc<Pick<Peer, 'take'>>(port).listen({ take });
    return { ...topics, take: (topic, messages) => rpc.call('take', topic, messages) };
  });
}

/** Sets up the thread of one service's jobs, consumers and tasks. It loads no routes, and no other service. */
export async function runService(data: ThreadData, host: Host<HostCalls>): Promise<ThreadCalls> {
  const { service, settings, embedded, peers } = data;
  let url = '';
  const log = createLog(settings.logLevel, { write: (line) => host.notify('log', line) });
  const env: Environment = { now: Date.now, log, metrics: new Registry(), live: new LocalLive() };
  const store = await (embedded
    ? openEmbedded(embedded.folder, service, { writeLock: new ThreadLock(embedded.writeLock) })
    : openDatabase(must(settings.databaseUrl, 'a database'), warnOfLostConnection(log)));
  const background = await backgroundOf(data, store, env, () => settings.publicUrl ?? url);
  const own = peerOf(background);
  const runner = new LocalRunner(background, [own, ...joinPeers(own, peers)], env, settings);
  env.live.subscribe((update) => host.notify('publish', update));
  store.commits.on('full', () => host.notify('full'));

  return {
    begin(address) {
      url = address;
      return runner.begin();
    },
    task: (name, ...args) => must(background.tasks[name], name)(...args),
    committed(tables) {
      runner.wake(tables);
      try {
        store.checkpoint?.();
      } catch (err) {
        log.warn({ err }, "the store's log could not be copied into its file");
      }
    },
    pingKafka: () => runner.pingKafka(),
    faults: () => runner.faults(),
    metrics: () => env.metrics.getMetricsAsJSON(),
    stop: () => runner.stop(),
    close: () => store.close(),
  };
}
