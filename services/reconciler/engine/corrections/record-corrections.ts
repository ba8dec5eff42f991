import { isMovement, isTrade } from '../../../../contracts/books/record-guards';
import type { AnyRecord } from '../../../../contracts/books/records';
import type { BookEvent } from '../../../../contracts/events/events';
import { otherSide, type Side } from '../../../../contracts/primitives';
import type { Break } from '../../../../contracts/reports/report';
import type { Calendar } from '../../../../shared/accounting/calendar/calendar';
import { decimal, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { owedFor, settlesIn } from '../../../../shared/accounting/ledger/entries';
import { isMarketWide, recordAsEvent } from './as-events';

/** Each of the book's records gives way to one of the other book's. What is over is cancelled, and what lacks is added. */
export function replacing(fund: string, held: readonly AnyRecord[], wanted: readonly AnyRecord[]): BookEvent[] {
  const own = held.filter((record) => !isMarketWide(record));
  return [
    ...wanted.map((record, index) => ({
      ...recordAsEvent(fund, record),
      ...(own[index] && { replaces: own[index].event }),
    })),
    ...own
      .slice(wanted.length)
      .map(({ event, date }): BookEvent => ({ id: event, type: 'event.cancelled', fund, date, target: event })),
  ];
}

const slotOf = (record: AnyRecord) => 'perShare' in record && `${record.security} ${record.kind} ${record.date}`;

/** An action of every fund can be overridden on its own ex-date, but one fund can neither move it nor void it. */
export const immovable = (held: readonly AnyRecord[], wanted: readonly AnyRecord[]): AnyRecord | undefined =>
  held.find((record) => isMarketWide(record) && !wanted.some((other) => slotOf(other) === slotOf(record)));

/**
 * A book that settled what it had wrong has the wrong cash too, and that would be left as a break of its own.
 * `following` holds the open breaks in trades and cash that follow from others.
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
    const [held = [], wanted = []] = [item.records?.[book], item.records?.[otherSide(book)]];
    const model = held[0] ?? wanted[0];
    if (!model || !isMovement(model) || !item.causedBy.some((id) => mended.has(id))) return [];
    const byTrades = trades.filter(({ id }) => item.causedBy.includes(id)).length;
    if (trades.length === 0 || model.purpose !== 'settlement' || (byTrades < item.causedBy.length && isMended(item)))
      return isMended(item) ? replacing(fund, held, wanted) : [];
    // Several trades may have put one net settlement out, so only the part of these is mended.
    const owedAt = (side: Side) =>
      sum(
        trades.flatMap(({ records }) => records?.[side].filter(isTrade) ?? []),
        (trade) => {
          const due = calendar.onOrAfter(trade.settleDate) === calendar.onOrAfter(model.date);
          return due && settlesIn(trade) === model.currency ? owedFor(trade) : 0n;
        },
      );
    const amount = (held[0] ? decimal(model.amount) : 0n) + owedAt(otherSide(book)) - owedAt(book);
    return replacing(fund, held.slice(0, 1), amount === 0n ? [] : [{ ...model, amount: money(amount) }]);
  });
}
