import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Grid } from '../../../../shared/formats/grids/grid';

// A thread runs only compiled code, so from the sources it starts the build's copy.
const WRITER = join(
  __dirname,
  __filename.endsWith('.ts') ? '../../../../dist/services/reconciler/core/exports' : '',
  'workbook-thread.js',
);

let queue: Promise<unknown> = Promise.resolve();

/** Writes an xlsx in a thread of its own, one at a time, since a large one takes seconds. */
export function workbookOf(grids: readonly Grid[]): Promise<Buffer> {
  const write = () =>
    new Promise<Buffer>((resolve, reject) => {
      new Worker(WRITER, { workerData: JSON.stringify(grids) })
        .once('message', (bytes: Uint8Array) => resolve(Buffer.from(bytes)))
        .once('error', reject)
        .once('exit', (code) => reject(new Error(`the writing thread ended with code ${code} and no workbook`)));
    });
  const written = queue.then(write, write);
  queue = written.then(
    () => {},
    () => {},
  );
  return written;
}
