import type { MovementRecord } from '../../../../../contracts/books/records';
import type { Calendar } from '../../../../../shared/accounting/calendar/calendar';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { type Decimal, sum } from '../../../../../shared/accounting/decimal/decimal';
import { append, sortedUnion } from '../../../../../shared/base/collections';
import { firstOf, type Items, partsOf, total } from '../../matching/record-kind';
import type { Finding } from '../context/finding';
import { type InfluenceSource, idsOf, type SourceIndex } from '../context/influence';
import { dueKey } from '../context/moves';

type DueSource = InfluenceSource & Partial<Pick<Finding, 'managerRefs' | 'custodianRefs'>>;

const PAYING_DUES: readonly string[] = ['settlement', 'dividend', 'coupon'];

interface Owed {
  id: string;
  amount: Decimal;
}

/** The breaks whose amounts fall due on one valuation day. */
interface DueThatDay {
  all: Owed[];
  total: Decimal;
  byRef: Map<string, Owed[]>;
}

/**
 * Finds the breaks that account for a difference in a settlement, dividend or coupon. They are either all the breaks
 * with an amount due that day, or those whose refs the movements name.
 */
export function settlementCauses(sources: SourceIndex<DueSource>, calendar: Calendar) {
  const known = new Map<string, DueThatDay>();
  return (items: Items<MovementRecord>): string[] => {
    const { account, purpose, currency } = firstOf(items);
    const records = partsOf([...items.manager, ...items.custodian]);
    const alike = records.every((record) => record.purpose === purpose && record.account === account);
    if (!alike || !PAYING_DUES.includes(purpose)) return [];

    const difference = total(items.manager, 'amount') - total(items.custodian, 'amount');
    const refs = sortedUnion(records.flatMap(({ tradeRefs }) => tradeRefs ?? []));
    // Either side may have booked the cash late, so both sides' dates are tried.
    for (const date of sortedUnion(records.map((record) => record.date))) {
      const keyOf = (day: string) => dueKey(purpose, currency, day);
      const due = known.get(keyOf(date)) ?? dueOn(datesJoining(calendar, date).map(keyOf), sources);
      known.set(keyOf(date), due);
      if (due.all.length > 0 && due.total === difference) return idsOf(due.all);
      const named = [...new Set(refs.flatMap((ref) => due.byRef.get(ref) ?? []))];
      if (named.length > 0 && sum(named, ({ amount }) => amount) === difference) return idsOf(named);
    }
    return [];
  };
}

function dueOn(keys: readonly string[], sources: SourceIndex<DueSource>): DueThatDay {
  const byRef = new Map<string, Owed[]>();
  const findings = new Set(keys.flatMap((key) => sources.moving('due', key)));
  const all = Array.from(findings, ({ id, influence, managerRefs = [], custodianRefs = [] }) => {
    const owed = { id, amount: sum(keys, (key) => influence.on('due').get(key) ?? 0n) };
    for (const ref of [...managerRefs, ...custodianRefs]) append(byRef, ref, owed);
    return owed;
  });
  return { all, total: sum(all, ({ amount }) => amount), byRef };
}

/** Every calendar date that belongs to the same valuation day as `date`. */
function datesJoining(calendar: Calendar, date: string): string[] {
  const last = calendar.onOrAfter(date) ?? date;
  const dates = [last];
  for (let day = addDays(last, -1); calendar.isTradingDay(day) === false; day = addDays(day, -1)) dates.push(day);
  return dates;
}
