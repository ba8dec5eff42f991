import type { ServiceName } from '../../shared/platform/runtime/environment';
import type { ServiceEntry } from '../../shared/platform/service/entry';
import type { ReconcilerOptions } from '../reconciler/reconciler';
import type { Settings } from './environment';

/** Every service is given the same options, and takes what it needs of them. */
export type Entry = ServiceEntry<ReconcilerOptions>;

/** The services. Each one's code is loaded only by a thread that asks for it. */
export const ENTRIES: Record<ServiceName, () => Promise<Entry>> = {
  'manager-book': async () => (await import('../manager-book/manager-book.js')).managerBook,
  'custodian-book': async () => (await import('../custodian-book/custodian-book.js')).custodianBook,
  reconciler: async () => (await import('../reconciler/reconciler.js')).reconcilerEntry,
};

/** `listeningAt` is asked each time, since a service is made before the server has an address. */
export const serviceOptions = (
  { channels, publicUrl, inbox }: Settings,
  listeningAt: () => string,
): ReconcilerOptions => ({
  channels,
  inbox,
  publicUrl: () => publicUrl ?? listeningAt(),
});
