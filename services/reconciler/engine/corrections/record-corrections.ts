import {
  isMarketWide,
  recordsIn,
  type TaggedRecord,
  tagged,
  taggedRecordsIn,
} from '../../../../contracts/books/record-areas';
import type { ActionRecord } from '../../../../contracts/books/records';
import type { BookEvent } from '../../../../contracts/events/events';
import { otherSide, type Side } from '../../../../contracts/primitives';
import type { Break } from '../../../../contracts/reports/report';
import type { Calendar } from '../../../../shared/accounting/calendar/calendar';
import { decimal, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { owedFor, settlesIn } from '../../../../shared/accounting/ledger/entries';
import { recordAsEvent } from './as-events';

/** Replaces the `held` records with the `wanted` ones, pair by pair. Extra ones are cancelled and missing ones added. */
function replacing(fund: string, held: readonly TaggedRecord[], wanted: readonly TaggedRecord[]): BookEvent[] {
  const own = held.filter((each) => !isMarketWide(each)).map(({ record }) => record);
  return [
    ...wanted.map((each, index) => ({
      ...recordAsEvent(fund, each),
      ...(own[index] && { replaces: own[index].event }),
    })),
    ...own
      .slice(wanted.length)
      .map(({ event, date }): BookEvent => ({ id: event, type: 'event.cancelled', fund, date, target: event })),
  ];
}

/** The events that give `book` the other book's records of a break. */
export const recordCorrections = (fund: string, item: Break, book: Side): BookEvent[] =>
  replacing(fund, taggedRecordsIn(item, book), taggedRecordsIn(item, otherSide(book)));

/**
 * A market-wide action in `book` that no correction can mend. A fund can override such an action on its own ex-date, but
 * can neither move it nor cancel it.
 */
export function uncorrectableAction(item: Break, book: Side): ActionRecord | undefined {
  const slotOf = ({ security, kind, date }: ActionRecord) => `${security} ${kind} ${date}`;
  const overridden = recordsIn('corporate-action', item, otherSide(book)).map(slotOf);
  return recordsIn('corporate-action', item, book).find(
    (action) => action.market && !overridden.includes(slotOf(action)),
  );
}

/**
 * Corrects the cash that follows from the `roots`. A book that has settled a wrong trade has the wrong cash too, which
 * would otherwise be left as a break of its own. `following` holds the open breaks in trades and cash that have a
 * cause.
 */
export function cashCorrections(
  fund: string,
  roots: readonly Break[],
  following: readonly Break[],
  book: Side,
  calendar: Calendar,
) {
  const mended = new Set(roots.map(({ id }) => id));
  const trades = roots.filter(({ area }) => area === 'trade');
  const isMended = ({ causedBy }: Break) => causedBy.every((id) => mended.has(id));
  for (const item of following) if (item.area === 'trade' && isMended(item)) mended.add(item.id);

  return following.flatMap((item) => {
    const [held] = recordsIn('cash-movement', item, book);
    const model = held ?? recordsIn('cash-movement', item, otherSide(book))[0];
    if (!model || !item.causedBy.some((id) => mended.has(id))) return [];
    const byTrades = trades.filter(({ id }) => item.causedBy.includes(id)).length;
    if (trades.length === 0 || model.purpose !== 'settlement' || (byTrades < item.causedBy.length && isMended(item)))
      return isMended(item) ? recordCorrections(fund, item, book) : [];
    // A net settlement may be wrong because of several trades, so it is changed only by the part that the corrected
    // ones make.
    const owedAt = (side: Side) =>
      sum(
        trades.flatMap((each) => recordsIn('trade', each, side)),
        (trade) => {
          const due = calendar.onOrAfter(trade.settleDate) === calendar.onOrAfter(model.date);
          return due && settlesIn(trade) === model.currency ? owedFor(trade) : 0n;
        },
      );
    const amount = (held ? decimal(model.amount) : 0n) + owedAt(otherSide(book)) - owedAt(book);
    const wanted = amount === 0n ? [] : [{ ...model, amount: money(amount) }];
    return replacing(fund, tagged('cash-movement', held ? [held] : []), tagged('cash-movement', wanted));
  });
}
