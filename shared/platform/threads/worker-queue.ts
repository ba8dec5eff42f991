import { startThread, type Thread, type WorkerModule } from './worker-module';

/** What a worker serves if it is to be run by a `WorkerQueue`. */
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

/** Runs a computation on other threads, at most `atOnce` at a time and in the order asked. Each run gets a new thread. */
export class WorkerQueue<Input, Output> {
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly module: WorkerModule<Computation<Input, Output>>,
    private readonly atOnce: number,
  ) {}

  /** The time spent waiting in the queue does not count against the budget. */
  async run(input: Input, budget?: Budget): Promise<Output> {
    if (this.running < this.atOnce) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      const thread = this.start(budget);
      return await runWithin(thread, input, budget).finally(() => thread.worker.terminate());
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  private start(budget: Budget | undefined): Thread<Computation<Input, Output>> {
    const resourceLimits = budget && { maxOldGenerationSizeMb: budget.memoryMb };
    // The thread's output is never read. Libraries print what they do not understand, and standard output is the caller's.
    return startThread(this.module, undefined, {}, { resourceLimits, stdout: true, stderr: true });
  }
}

function runWithin<Input, Output>({ worker, rpc }: Thread<Computation<Input, Output>>, input: Input, budget?: Budget) {
  let timer: NodeJS.Timeout | undefined;
  return new Promise<Output>((resolve, reject) => {
    if (budget)
      timer = setTimeout(() => reject(new OverBudget(`${budget.timeoutMs / 1000} seconds`)), budget.timeoutMs);
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const isOutOfMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      reject(budget && isOutOfMemory ? new OverBudget(`${budget.memoryMb} MB of memory`) : error);
    });
    worker.once('exit', (code) => reject(new Error(`the thread ended with code ${code} and no answer`)));
    rpc.call('run', input).then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}
