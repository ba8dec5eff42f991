import type { ReadOptions } from '../../../../contracts/files/read-options';
import { defineWorker } from '../../../../shared/platform/threads/worker-module';

export const statementsWorker = defineWorker(__filename, async () => {
  const { readStatements } = await import('../../../../shared/formats/read.js');
  return {
    // The caller parses one string much faster than it clones many small objects.
    run: ({ bytes, options }: { bytes: Uint8Array; options: ReadOptions }) =>
      JSON.stringify(readStatements(bytes, options)),
  };
});
