import type { Grid } from '../../../../shared/formats/grids/grid';
import { asBuffer } from '../../../../shared/platform/threads/thread-rpc';
import { defineWorker } from '../../../../shared/platform/threads/worker-module';
import { WorkerPool } from '../../../../shared/platform/threads/worker-pool';

const workbookWorker = defineWorker(__filename, async () => {
  const { writeWorkbook } = await import('./write-workbook.js');
  // One string crosses between threads much faster than many small cells.
  return { run: (gridsJson: string) => writeWorkbook(JSON.parse(gridsJson)) };
});

const writers = new WorkerPool(workbookWorker, 1);

/** Writes an xlsx on another thread, one at a time, since a large one takes seconds. */
export const workbookOf = async (grids: readonly Grid[]): Promise<Buffer> =>
  asBuffer(await writers.run(JSON.stringify(grids)));
