import type { Side } from '../../../contracts/primitives';
import type { RefusedLog } from '../../platform/bus/refused';
import type { Environment } from '../../platform/runtime/environment';
import type { Store, Tx } from '../../platform/store/store';
import type { BookTables } from './tables';

/** One side's book, for all of its funds. */
export interface Book extends Environment {
  side: Side;
  store: Store<BookTables>;
  refused: RefusedLog;
}

export type BookTx = Tx<BookTables>;
