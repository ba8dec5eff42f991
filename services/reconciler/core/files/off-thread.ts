import { join } from 'node:path';
import { parentPort, Worker } from 'node:worker_threads';
import type { ReadOptions } from '../../../../contracts/files/read-options';
import { FILE_LIMITS, type Reading } from '../../../../contracts/files/statements';
import { InputError } from '../../../../shared/base/input-error';
import { checkLimit } from '../../../../shared/formats/reading/refusals';

type Answer<T> = { value: T } | { refusal: { code: string; message: string; field: string | undefined } };

export interface Budget {
  memoryMb?: number;
  timeoutMs?: number;
}

// A thread runs only compiled code, so from the sources it starts the build's copy.
const SHARED = join(__dirname, __filename.endsWith('.ts') ? '../../../../dist/services/reconciler' : '../..');
const MOST_AT_ONCE = 2;

/** One for each kind of worker, so that long registers never keep an evening's statements waiting. */
const queues = new Map<string, { running: number; waiting: (() => void)[] }>();

export async function readStatementsOffThread(
  bytes: Uint8Array,
  options: ReadOptions = {},
  budget: Budget = {},
): Promise<Reading> {
  checkLimit('bytes', bytes.length);
  return JSON.parse(await offThread('core/files/statements-worker.js', { bytes, options }, budget));
}

/** Runs the `worker` of a folder of `shared` in a thread, ended when it passes its budget. Further files wait their turn. */
export async function offThread<T>(
  folder: string,
  input: object,
  { atOnce = MOST_AT_ONCE, ...budget }: Budget & { atOnce?: number },
): Promise<T> {
  const queue = queues.get(folder) ?? { running: 0, waiting: [] };
  queues.set(folder, queue);
  if (queue.running < atOnce) queue.running++;
  else await new Promise<void>((resolve) => queue.waiting.push(resolve));
  try {
    const answer = await inWorker<T>(join(SHARED, folder), input, { ...FILE_LIMITS, ...budget });
    if ('value' in answer) return answer.value;
    throw new InputError(answer.refusal.code, answer.refusal.message, answer.refusal.field);
  } finally {
    const next = queue.waiting.shift();
    if (next) next();
    else queue.running--;
  }
}

/** What a worker calls, to hand back its result or its refusal. */
export function answerWith(read: () => unknown): void {
  try {
    parentPort?.postMessage({ value: read() });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    parentPort?.postMessage({ refusal: { code: error.code, message: error.message, field: error.field } });
  }
}

function inWorker<T>(script: string, workerData: object, { memoryMb, timeoutMs }: Required<Budget>) {
  const worker = new Worker(script, {
    workerData,
    resourceLimits: { maxOldGenerationSizeMb: memoryMb },
    // The spreadsheet library prints what it does not understand, and standard output is the caller's.
    stdout: true,
    stderr: true,
  });
  const tooCostly = (what: string) =>
    new InputError('file-too-costly', `reading the file takes more than ${what}, which is the limit; split it`);
  let timer: NodeJS.Timeout;
  return new Promise<Answer<T>>((resolve, reject) => {
    timer = setTimeout(() => reject(tooCostly(`${timeoutMs / 1000} seconds`)), timeoutMs);
    worker.once('message', resolve);
    worker.on('error', (error: NodeJS.ErrnoException) =>
      reject(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? tooCostly(`${memoryMb} MB of memory`) : error),
    );
    worker.once('exit', (code) => reject(new Error(`the reading thread ended with code ${code} and no answer`)));
  }).finally(() => {
    clearTimeout(timer);
    return worker.terminate();
  });
}
