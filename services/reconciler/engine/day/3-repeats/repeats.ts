import type { RecordArea } from '../../../../../contracts/books/record-areas';
import type { AnyRecord } from '../../../../../contracts/books/records';
import { type BothSides, bothSides, otherSide, SIDES, type Side } from '../../../../../contracts/primitives';
import type { Repeat } from '../../../../../contracts/reports/report';
import { tradeTableOf } from '../../../../../shared/accounting/trade-columns/day-records';
import { groupBy, must } from '../../../../../shared/base/collections';
import type { DayContext, Days } from '../context/day-context';
import type { Finding } from '../context/finding';
import { RecentRecords } from './recent-records';
import { contentOf, repeatableRecords } from './record-content';

/**
 * The records that a book has twice under one ref, on this day or on one of the last few. Matching sums such records as
 * partial fills, so if both books have the copies, no break shows them.
 */
export function findRepeats(
  { carry, days, date }: DayContext,
  recentDays: readonly string[],
  findings: readonly Finding[],
): { repeats: Repeat[]; recentRecords: BothSides<string> } {
  const recent = bothSides((side) => new RecentRecords(carry.recentRecords?.[side], recentDays));
  const repeats = SIDES.flatMap((side) => {
    const { records } = days[side];
    const table = tradeTableOf(records);
    const others = repeatableRecords(records);
    const found = [
      ...repeatsAmong(side, 'trade', table.possibleRepeats(recent[side].refsOf('trade')), recent[side]),
      ...others.flatMap(([area, list]) => repeatsAmong(side, area, list, recent[side])),
    ];
    recent[side].add(date, 'trade', table);
    for (const [area, list] of others) recent[side].add(date, area, list);
    return found;
  });
  return {
    repeats: withoutEqualFills(repeats, days, findings),
    recentRecords: bothSides((side) => recent[side].toString()),
  };
}

/**
 * Drops the repeats that are really equal fills of one order: the other book has the ref without a copy, and its
 * figures match their sum.
 */
function withoutEqualFills(repeats: Repeat[], days: Days, findings: readonly Finding[]): Repeat[] {
  if (repeats.length === 0) return repeats;
  const copied = new Set(repeats.map(({ book, area, ref }) => `${book} ${area} ${ref}`));
  const broken = new Set(
    findings.flatMap((it) => [...it.managerRefs, ...it.custodianRefs].map((ref) => `${it.area} ${ref}`)),
  );
  const has = (side: Side, { area, ref }: Repeat) => {
    const { records } = days[side];
    if (area === 'trade') return tradeTableOf(records).firstRowOf(ref) >= 0;
    return repeatableRecords(records).some(([each, list]) => each === area && list.some((it) => it.ref === ref));
  };
  return repeats.filter((item) => {
    const [other, name] = [otherSide(item.book), `${item.area} ${item.ref}`];
    return item.firstOn || broken.has(name) || copied.has(`${other} ${name}`) || !has(other, item);
  });
}

function repeatsAmong(book: Side, area: RecordArea, records: readonly AnyRecord[], recent: RecentRecords): Repeat[] {
  const earlierRefs = new Set(recent.refsOf(area));
  return [...groupBy(records, ({ ref }) => ref)].flatMap(([ref, sharing]) => {
    if (sharing.length === 1 && !earlierRefs.has(ref)) return [];
    return [...groupBy(sharing, contentOf).values()].flatMap((alike) => {
      const firstOn = recent.dayOf(area, must(alike[0], 'a record'));
      const events = alike.slice(firstOn ? 0 : 1).map(({ event }) => event);
      return events.length > 0 ? { book, area, ref, events, firstOn } : [];
    });
  });
}
