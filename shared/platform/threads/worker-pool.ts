import { InputError } from '../../base/input-error';
import { startThread, type Thread, type WorkerModule } from './worker-module';

/** What a worker serves if it is to be run by a `WorkerPool`. */
export interface Computation<Input, Output> {
  run(input: Input): Output;
}

/** What one run may take. The memory is that of the thread's JavaScript heap. */
export interface Budget {
  memoryMb: number;
  timeoutMs: number;
}

/** A run was ended because it passed its budget. */
export class OverBudget extends Error {
  /** @param limit In words, such as "120 seconds". */
  constructor(readonly limit: string) {
    super(`the work takes more than ${limit}`);
  }
}

/** A thread ended during a run, for some other reason than its budget. */
export class ThreadDied extends Error {}

const TIMES = { slowMs: 2000, idleMs: 30_000 };

interface PooledThread<Input, Output> extends Thread<Computation<Input, Output>> {
  memoryMb: number | undefined;
  /** Fails the run in hand, if there is one. */
  fail?: (error: Error) => void;
  idleTimer?: NodeJS.Timeout;
}

/**
 * Runs a computation on other threads, in the order asked. A thread does one run at a time, so a run that passes its
 * budget or kills its thread fails alone. Threads are used again. An idle one ends after a while, and never keeps the
 * process alive.
 *
 * Quick runs share one thread, because each further thread must load and compile the code again, which costs more than
 * a hundred of them. A slow run lets the next one start beside it, up to `size` at once.
 */
export class WorkerPool<Input, Output> {
  private readonly running = new Set<{ slow: boolean }>();
  private readonly waiting: (() => void)[] = [];
  private readonly idle = new Set<PooledThread<Input, Output>>();

  constructor(
    private readonly module: WorkerModule<Computation<Input, Output>>,
    private readonly size: number,
    private readonly times = TIMES,
  ) {}

  /** The time spent waiting for a thread does not count against the budget. */
  async run(input: Input, budget?: Budget): Promise<Output> {
    const turn = { slow: false };
    await new Promise<void>((resolve) => {
      this.waiting.push(() => {
        this.running.add(turn);
        resolve();
      });
      this.admit();
    });
    const timer = setTimeout(() => {
      turn.slow = true;
      this.admit();
    }, this.times.slowMs);
    try {
      return await this.runOn(this.threadFor(budget?.memoryMb), input, budget?.timeoutMs);
    } finally {
      clearTimeout(timer);
      this.running.delete(turn);
      this.admit();
    }
  }

  private admit(): void {
    if (this.running.size < this.size && [...this.running].every(({ slow }) => slow)) this.waiting.shift()?.();
  }

  private async runOn(thread: PooledThread<Input, Output>, input: Input, timeoutMs?: number): Promise<Output> {
    let timer: NodeJS.Timeout | undefined;
    let sound = true;
    try {
      return await new Promise<Output>((resolve, reject) => {
        thread.fail = reject;
        if (timeoutMs) timer = setTimeout(() => reject(new OverBudget(`${timeoutMs / 1000} seconds`)), timeoutMs);
        thread.rpc.call('run', input).then(resolve, reject);
      });
    } catch (error) {
      // Refusing an input is ordinary work. After any other error, the thread's state is not to be trusted.
      sound = error instanceof InputError;
      throw error;
    } finally {
      clearTimeout(timer);
      thread.fail = undefined;
      if (sound) this.rest(thread);
      else await this.end(thread);
    }
  }

  /** A thread's limit on memory is fixed when it starts, so one with another limit is replaced. */
  private threadFor(memoryMb: number | undefined): PooledThread<Input, Output> {
    // The one that ran last is the warmest, and taking it lets the others end.
    const thread = [...this.idle].at(-1);
    if (!thread) return this.start(memoryMb);
    if (thread.memoryMb !== memoryMb) {
      void this.end(thread);
      return this.start(memoryMb);
    }
    this.wake(thread);
    return thread;
  }

  private start(memoryMb: number | undefined): PooledThread<Input, Output> {
    const resourceLimits = memoryMb ? { maxOldGenerationSizeMb: memoryMb } : undefined;
    // Libraries print what they do not understand, and standard output is the caller's.
    const options = { resourceLimits, silent: true };
    const thread: PooledThread<Input, Output> = { ...startThread(this.module, undefined, {}, options), memoryMb };
    const lose = (error: Error) => {
      this.wake(thread);
      thread.fail?.(error);
    };
    thread.worker.on('error', (error: NodeJS.ErrnoException) =>
      lose(
        memoryMb && error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? new OverBudget(`${memoryMb} MB of memory`)
          : new ThreadDied(error.message, { cause: error }),
      ),
    );
    thread.worker.once('exit', (code) => lose(new ThreadDied(`the thread ended with code ${code} and no answer`)));
    return thread;
  }

  private rest(thread: PooledThread<Input, Output>): void {
    thread.worker.unref();
    thread.idleTimer = setTimeout(() => void this.end(thread), this.times.idleMs).unref();
    this.idle.add(thread);
  }

  private wake(thread: PooledThread<Input, Output>): void {
    this.idle.delete(thread);
    clearTimeout(thread.idleTimer);
    thread.worker.ref();
  }

  private async end(thread: PooledThread<Input, Output>): Promise<void> {
    this.wake(thread);
    await thread.worker.terminate();
  }
}
