import type { Side } from '../../contracts/primitives';
import type { ServiceEntry } from '../platform/service/entry';
import { serviceStore } from '../platform/store/retype';
import { bookBackground, bookOf } from './book-background';
import type { BookUpkeep } from './book-upkeep';
import { BOOK_MIGRATIONS } from './storage/tables';

/** A book takes no options. */
export interface BookEntry extends ServiceEntry<unknown, BookUpkeep> {
  side: Side;
}

/** One side's book as a service. Both share this code, as the agreements demand one method, and share no data. */
export const defineBook = (side: Side): BookEntry => ({
  side,
  service: `${side}-book`,
  migrations: BOOK_MIGRATIONS,
  background: (store, env) => bookBackground(bookOf(side, store, env)),
  create: async (store, env) => (await import('./book-service.js')).createBook(bookOf(side, store, env)),
  recovery: async ({ now }) => (await import('./outgoing/recovery.js')).bookRecovery({ side, now }),
  upkeep: async (store) => (await import('./book-upkeep.js')).bookUpkeep(side, serviceStore(store)),
});
