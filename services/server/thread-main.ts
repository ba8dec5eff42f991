import { Registry } from 'prom-client';
import { must } from '../../shared/base/collections';
import { type Peer, peerOf } from '../../shared/platform/bus/in-process';
import { LocalLive } from '../../shared/platform/live/live';
import type { Environment } from '../../shared/platform/runtime/environment';
import { ThreadLock } from '../../shared/platform/threads/thread-lock';
import { asBuffer, ThreadRpc } from '../../shared/platform/threads/thread-rpc';
import type { Host } from '../../shared/platform/threads/worker-module';
import { ENTRIES, serviceOptions } from './entries';
import { createLog, warnOfLostConnection } from './log';
import { LocalRunner } from './runner';
import { openDatabase, openEmbedded } from './stores';
import type { HostCalls, ThreadCalls, ThreadData } from './thread-calls';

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
export async function runService(
  { service, settings, embedded, peers }: ThreadData,
  host: Host<HostCalls>,
): Promise<ThreadCalls> {
  let url = '';
  const log = createLog(settings.logLevel, { write: (line) => host.notify('log', line) });
  const env: Environment = { now: Date.now, log, metrics: new Registry(), live: new LocalLive() };
  const store = await (embedded
    ? openEmbedded(embedded.folder, service, { writeLock: new ThreadLock(embedded.writeLock) })
    : openDatabase(must(settings.databaseUrl, 'a database'), warnOfLostConnection(log)));
  const entry = await ENTRIES[service]();
  const background = entry.background(
    store,
    env,
    serviceOptions(settings, () => url),
  );
  const own = peerOf(background);
  const runner = new LocalRunner(entry, background, [own, ...joinPeers(own, peers)], env, settings);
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
