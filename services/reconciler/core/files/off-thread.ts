import type { ReadOptions } from '../../../../contracts/files/read-options';
import { FILE_LIMITS, type Reading } from '../../../../contracts/files/statements';
import { InputError } from '../../../../shared/base/input-error';
import { checkLimit } from '../../../../shared/formats/reading/refusals';
import { type Budget, OverBudget, ThreadDied, WorkerPool } from '../../../../shared/platform/threads/worker-pool';
import { statementsWorker } from './statements-worker';

const statementReaders = new WorkerPool(statementsWorker, 2);

/** Reads a file on another thread, and refuses it if that passes the limits. `budget` overrides those for all files. */
export async function readOffThread<Input, Output>(
  readers: WorkerPool<Input, Output>,
  file: Input,
  budget: Partial<Budget>,
): Promise<Output> {
  try {
    return await readers.run(file, { ...FILE_LIMITS, ...budget });
  } catch (error) {
    if (error instanceof ThreadDied)
      throw new InputError('reader-stopped', `the reader stopped on this file (${error.message}); try it again`);
    if (!(error instanceof OverBudget)) throw error;
    const message = `reading the file takes more than ${error.limit}, which is the limit; split it`;
    throw new InputError('file-too-costly', message);
  }
}

export async function readStatementsOffThread(
  bytes: Uint8Array,
  options: ReadOptions = {},
  budget: Partial<Budget> = {},
): Promise<Reading> {
  checkLimit('bytes', bytes.length);
  return JSON.parse(await readOffThread(statementReaders, { bytes, options }, budget));
}

/** Has a thread load the readers, by giving it an empty file, while the caller loads its own code. */
export const prepareToRead = (): void => void readStatementsOffThread(new Uint8Array()).catch(() => {});
