import type { RecordArea } from '../../../../../contracts/books/record-areas';
import { RECORD_AREAS, type RecordOf } from '../../../../../contracts/books/record-areas';
import type { AnyRecord, DayRecords } from '../../../../../contracts/books/records';
import { otherRecords } from '../../../../../shared/accounting/trade-columns/day-records';
import { canonicalJson } from '../../../../../shared/base/digest';

/**
 * A record's content, for finding copies. It leaves out what a second sending may change: the event, the dates that a
 * feed stamps on it, and the fees.
 */
export function contentOf(record: AnyRecord): string {
  const said = Object.entries(record).filter(
    ([field, value]) =>
      !['event', 'date', 'settleDate', 'fees'].includes(field) &&
      !(['from', 'until'].includes(field) && value === record.date),
  );
  return canonicalJson(Object.fromEntries(said));
}

/**
 * The records, other than trades, that are booked twice if they come twice. A proposed distribution books nothing, and
 * a book takes a corporate action only once.
 */
export function repeatableRecords(records: DayRecords): [RecordArea, AnyRecord[]][] {
  const { movements, confirmations, expenses, distributions, pockets } = otherRecords(records);
  const lists: { [A in Exclude<RecordArea, 'trade'>]: RecordOf<A>[] } = {
    'cash-movement': movements,
    units: confirmations,
    'corporate-action': [],
    expense: expenses,
    distribution: distributions.filter(({ amount }) => amount),
    'side-pocket': pockets.filter(({ amount }) => amount),
  };
  return RECORD_AREAS.filter((area) => area !== 'trade').map((area) => [area, lists[area]]);
}
