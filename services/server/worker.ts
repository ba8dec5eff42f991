import { parentPort, workerData } from 'node:worker_threads';
import { Registry } from 'prom-client';
import { must } from '../../shared/base/collections';
import { type Peer, peerOf } from '../../shared/platform/bus/in-process';
import { LocalLive } from '../../shared/platform/live/live';
import type { Environment } from '../../shared/platform/runtime/environment';
import type { Background } from '../../shared/platform/service/service';
import type { CommonTables } from '../../shared/platform/store/common-tables';
import type { Store } from '../../shared/platform/store/store';
import { asBuffer, Line } from '../../shared/platform/threads/line';
import { Turns } from '../../shared/platform/threads/turns';
import { createLog, warnOfLostConnection } from './log';
import { LocalRunner } from './runner';
import { openDatabase, openEmbedded } from './stores';
import type { HostCalls, ThreadCalls, ThreadData } from './thread-calls';

// The thread of one service's jobs, consumers and tasks. It loads no routes, and no other service.

const { service, settings, embedded, peers } = workerData as ThreadData;
let url = '';

async function backgroundOf(store: Store<CommonTables>, env: Environment): Promise<Background> {
  if (service === 'reconciler') {
    const { reconcilerCore, reconcilerOf } = await import('../reconciler/reconciler-core.js');
    const alerting = { channels: settings.channels, publicUrl: () => settings.publicUrl ?? url };
    return reconcilerCore(reconcilerOf(alerting, store, env));
  }
  const { bookBackground, bookOf } = await import('../../shared/book/book-background.js');
  return bookBackground(bookOf(service === 'manager-book' ? 'manager' : 'custodian', store, env));
}

function joinPeers(own: Peer): Peer[] {
  const take: Peer['take'] = (topic, messages) =>
    own.take(
      topic,
      messages.map(({ value, origin }) => ({ value: value && asBuffer(value), origin })),
    );
  return peers.map(({ port, ...topics }) => {
    const line = new Line<Pick<Peer, 'take'>>(port, { take });
    return { ...topics, take: (topic, messages) => line.call('take', topic, messages) };
  });
}

async function main(): Promise<void> {
  const log = createLog(settings.logLevel, { write: (line) => host.tell('log', line) });
  const env: Environment = { now: Date.now, log, metrics: new Registry(), live: new LocalLive() };
  const store = await (embedded
    ? openEmbedded(embedded.folder, service, { turns: new Turns(embedded.turns) })
    : openDatabase(must(settings.databaseUrl, 'a database'), warnOfLostConnection(log)));
  const background = await backgroundOf(store, env);
  const own = peerOf(background);
  const runner = new LocalRunner(background, [own, ...joinPeers(own)], env, settings);
  const port = must(parentPort ?? undefined, 'the request thread');

  // Whatever was asked while this thread was loading has waited in the port.
  const host: Line<HostCalls> = new Line(port, {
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
  } satisfies ThreadCalls);
  env.live.subscribe((update) => host.tell('publish', update));
  store.commits.on('full', () => host.tell('full'));
}

void main();
