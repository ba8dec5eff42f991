import type { AnyRecord } from '../../../../contracts/books/records';
import type { Area, RecordArea } from '../../../../contracts/reports/report';
import { CONFIRMATIONS } from './confirmations';
import type { Kind } from './kind';
import { MOVEMENTS } from './movements';
import { ACTIONS, DISTRIBUTIONS, EXPENSES, POCKETS } from './notices';
import { TRADES } from './trades';

const KINDS = {
  trade: TRADES,
  'cash-movement': MOVEMENTS,
  units: CONFIRMATIONS,
  'corporate-action': ACTIONS,
  expense: EXPENSES,
  distribution: DISTRIBUTIONS,
  'side-pocket': POCKETS,
} satisfies Record<RecordArea, unknown>;

export const isRecordArea = (area: Area): area is RecordArea => area in KINDS;

/** For code that takes a break's records as they come. A break only ever holds records of its own area. */
export const kindOf = (area: RecordArea) => KINDS[area] as unknown as Kind<AnyRecord>;
