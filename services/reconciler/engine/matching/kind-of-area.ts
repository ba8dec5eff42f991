import type { RecordArea, RecordOf } from '../../../../contracts/books/record-areas';
import { CONFIRMATIONS } from './confirmations';
import { MOVEMENTS } from './movements';
import { NOTICE_KINDS } from './notices';
import type { RecordKind } from './record-kind';
import { TRADES } from './trades';

const KINDS: { [A in RecordArea]: RecordKind<RecordOf<A>> } = {
  trade: TRADES,
  'cash-movement': MOVEMENTS,
  units: CONFIRMATIONS,
  ...NOTICE_KINDS,
};

export const kindOf = <A extends RecordArea>(area: A): RecordKind<RecordOf<A>> => KINDS[area];
