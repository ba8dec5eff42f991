import type { RecordArea, RecordOf } from '../../../../contracts/books/record-areas';
import { CONFIRMATIONS } from './confirmations';
import type { Kind } from './kind';
import { MOVEMENTS } from './movements';
import { ACTIONS, DISTRIBUTIONS, EXPENSES, POCKETS } from './notices';
import { TRADES } from './trades';

const KINDS: { [A in RecordArea]: Kind<RecordOf<A>> } = {
  trade: TRADES,
  'cash-movement': MOVEMENTS,
  units: CONFIRMATIONS,
  'corporate-action': ACTIONS,
  expense: EXPENSES,
  distribution: DISTRIBUTIONS,
  'side-pocket': POCKETS,
};

export const kindOf = <A extends RecordArea>(area: A): Kind<RecordOf<A>> => KINDS[area];
