import { MessageChannel, type Worker } from 'node:worker_threads';
import type { DestinationStream } from 'pino';
import { peerOf } from '../../shared/platform/bus/in-process';
import type { Environment, ServiceName } from '../../shared/platform/runtime/environment';
import type { Background, Tasks } from '../../shared/platform/service/service';
import type { ThreadRpc } from '../../shared/platform/threads/thread-rpc';
import { startThread } from '../../shared/platform/threads/worker-module';
import type { Runner } from './runner';
import { serviceWorker } from './service-worker';
import type { HostCalls, ThreadCalls, ThreadData } from './thread-calls';

/** A thread that is busy with one long step cannot answer, but is healthy. After this long its last answer is used. */
const PATIENCE_MS = 1500;

export interface ThreadOptions {
  /** Where the process's logger writes. */
  logs: DestinationStream;
  /** The process cannot go on without the thread, which may also hold its store's lock. */
  onDeath(service: ServiceName, error: Error): void;
}

function orLastAnswer<T>(ask: () => Promise<T>, first: T): () => Promise<T> {
  let last: Promise<T> = Promise.resolve(first);
  let asking: Promise<T> | undefined;
  return () => {
    const asked = asking ?? ask();
    asking = asked;
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(last), PATIENCE_MS);
      const answered = () => {
        clearTimeout(timer);
        [last, asking] = [asked, undefined];
        resolve(asked);
      };
      asked.then(answered, answered);
    });
  };
}

/** A service's background on a thread of its own. It can be called at once, and answers when it has loaded. */
export class ServiceThread implements Runner {
  readonly tasks: Tasks;
  readonly faults = orLastAnswer(() => this.rpc.call('faults'), []);
  readonly metrics = orLastAnswer(() => this.rpc.call('metrics'), []);
  private readonly isKafkaUp = orLastAnswer(() => this.rpc.call('pingKafka').then(() => true), false);
  private readonly worker: Worker;
  private readonly rpc: ThreadRpc<ThreadCalls>;

  constructor({ store, tasks }: Background, { live }: Environment, data: ThreadData, { logs, onDeath }: ThreadOptions) {
    const { service, peers } = data;
    const hostCalls: HostCalls = {
      log: (line) => logs.write(line),
      publish: (update) => live.publish(update),
      full: () => store.commits.emit('full'),
    };
    const { worker, rpc } = startThread(serviceWorker, data, hostCalls, {
      name: service,
      transferList: peers.map(({ port }) => port),
    });
    this.rpc = rpc;
    this.worker = worker
      .on('error', (error) => onDeath(service, error))
      .on('exit', (code) => onDeath(service, new Error(`it ended with code ${code}`)));
    store.commits.on('commit', (tables) => this.rpc.notify('committed', tables));
    this.tasks = Object.fromEntries(
      Object.keys(tasks).map((name) => [name, (...args: never[]) => this.rpc.call('task', name, ...args)]),
    );
  }

  /** It does not wait, so that the routes are served while the thread loads. */
  async begin(url: string): Promise<void> {
    this.rpc.notify('begin', url);
  }

  async pingKafka(): Promise<void> {
    if (!(await this.isKafkaUp())) throw new Error('Kafka has not answered yet');
  }

  stop(): Promise<void> {
    return this.rpc.call('stop');
  }

  /** Only once every service has stopped. */
  async close(): Promise<void> {
    await this.rpc.call('close');
    await this.worker.removeAllListeners('exit').terminate();
  }
}

/** For each service, its ends of a channel to each of the others. */
export function connectPeers(backgrounds: readonly Background[]): (background: Background) => ThreadData['peers'] {
  const topicsOf = (background: Background) => ({
    consumes: peerOf(background).consumes,
    produces: background.produces,
  });
  const ends = backgrounds.flatMap((one, index) =>
    backgrounds.slice(index + 1).flatMap((other) => {
      const { port1, port2 } = new MessageChannel();
      return [
        { owner: one, peer: { ...topicsOf(other), port: port1 } },
        { owner: other, peer: { ...topicsOf(one), port: port2 } },
      ];
    }),
  );
  return (background) => ends.flatMap(({ owner, peer }) => (owner === background ? peer : []));
}
