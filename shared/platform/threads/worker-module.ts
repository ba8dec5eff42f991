import { realpathSync } from 'node:fs';
import { parentPort, Worker, type WorkerOptions, workerData } from 'node:worker_threads';
import { compiledCopyOf } from '../runtime/build';
import { type Functions, ThreadRpc } from './thread-rpc';

/** The thread that started a worker, as the worker sees it. */
export type Host<HostCalls extends Functions<HostCalls>> = Pick<ThreadRpc<HostCalls>, 'notify'>;

/** A module that can be started as a thread. The thread serves `Calls`, is given `Data`, and may notify `HostCalls`. */
export interface WorkerModule<Calls, Data = undefined, HostCalls extends Functions<HostCalls> = object> {
  filename: string;
  load(data: Data, host: Host<HostCalls>): Promise<Calls>;
}

/**
 * Makes the calling module a worker. Call it once, at the top level, with `__filename`. Callers import the result as
 * they would any value, so the compiler checks the path and the types of the calls.
 *
 * `load` runs only in the new thread. It should `import()` the code that does the work, so that callers do not load it.
 */
export function defineWorker<
  Calls extends Functions<Calls>,
  Data = undefined,
  HostCalls extends Functions<HostCalls> = object,
>(filename: string, load: (data: Data, host: Host<HostCalls>) => Promise<Calls>): WorkerModule<Calls, Data, HostCalls> {
  if (parentPort && workerData?.script === filename) {
    // Node's own option, to leave the output unread, would pile it up and keep the process alive.
    if (workerData.silent) for (const stream of [process.stdout, process.stderr]) stream.write = () => true;
    const host = new ThreadRpc<HostCalls>(parentPort);
    // If loading fails, the unhandled rejection ends the thread, and the host gets the `error` event.
    void load(workerData.data, host).then((calls) => host.listen(calls));
  }
  return { filename, load };
}

export interface Thread<Calls extends Functions<Calls>> {
  /** The owner listens for `error` and `exit`, after which no call is answered, and ends the thread. */
  worker: Worker;
  /** It can be called at once. The thread answers when it has loaded. */
  rpc: ThreadRpc<Calls>;
}

/** Starts a thread, which serves any number of calls until it is ended. A `silent` one prints nothing. */
export function startThread<Calls extends Functions<Calls>, Data, HostCalls extends Functions<HostCalls>>(
  { filename }: WorkerModule<Calls, Data, HostCalls>,
  data: NoInfer<Data>,
  hostCalls: NoInfer<HostCalls>,
  { silent, ...options }: Omit<WorkerOptions, 'workerData'> & { silent?: boolean },
): Thread<Calls> {
  // A thread runs only compiled code, so a test that runs from the sources starts the build's copy.
  const script = realpathSync(compiledCopyOf(filename));
  const worker = new Worker(script, { ...options, workerData: { script, data, silent } });
  return { worker, rpc: new ThreadRpc<Calls>(worker).listen(hostCalls) };
}
