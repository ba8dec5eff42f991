import type { ExpectedRegister } from '../../../../../shared/formats/register/holder-list';
import { defineWorker } from '../../../../../shared/platform/threads/worker-module';
import { WorkerPool } from '../../../../../shared/platform/threads/worker-pool';
import { readOffThread } from '../../../core/files/off-thread';
import type { PackedRegister } from './packed-register';

const registerWorker = defineWorker(__filename, async () => {
  const { readRegister } = await import('../../../../../shared/formats/register/read-register.js');
  const { packRegister } = await import('./packed-register.js');
  return {
    run: ({ bytes, wanted }: { bytes: Uint8Array; wanted: ExpectedRegister }) =>
      packRegister(readRegister(bytes, wanted), bytes),
  };
});

/** Registers have their own pool, so that a long one never keeps an evening's statements waiting. */
const registerReaders = new WorkerPool(registerWorker, 1);

/** Reading, sorting and packing a million holders takes many seconds, so all of it is done in another thread. */
export const packRegisterOffThread = (bytes: Uint8Array, wanted: ExpectedRegister): Promise<PackedRegister> =>
  readOffThread(registerReaders, { bytes, wanted }, { timeoutMs: 300_000 });
