import type { RecordArea } from '../../../../contracts/books/record-areas';
import type { AnyRecord } from '../../../../contracts/books/records';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import { differencesOf, type Items, type MatchResult, partsOf, type RecordKind } from './record-kind';

/** An approved decision to pair some records, or to separate records that were matched automatically. */
export interface Decision {
  id: number;
  kind: 'match' | 'unmatch';
  area: RecordArea;
  events: BothSides<string[]>;
}

interface Decided<R> extends MatchResult<R> {
  left: Items<R>;
  applied: number[];
}

/**
 * Whether people may pair these records as a match. Dates may differ, but any other difference is real and must stay a
 * break.
 */
export const agreeInSum = <R extends AnyRecord>(kind: RecordKind<R>, items: Items<R>): boolean =>
  differencesOf(kind, items).every(({ field }) => ['date', 'settleDate', 'records'].includes(field));

/**
 * Takes out the records that people have decided about, before any pass sees them. A decision applies only if all of
 * its events are still there. `pinned` holds the events of breaks that earlier decisions made, which stay as they are.
 */
export function applyDecisions<R extends AnyRecord>(
  kind: RecordKind<R>,
  all: Items<R>,
  decisions: readonly Decision[],
  pinned: readonly BothSides<string[]>[],
): Decided<R> {
  const result: Decided<R> = { matches: [], breaks: [], left: all, applied: [] };
  if (decisions.length + pinned.length === 0) return result;
  const free = bothSides(
    (side) => new Map(all[side].flatMap((item) => partsOf([item]).map(({ event }) => [event, item] as const))),
  );
  const present = bothSides((side) => new Set(free[side].keys()));
  const take = (events: BothSides<string[]>) =>
    bothSides((side) => {
      const items = [...new Set(events[side].flatMap((event) => free[side].get(event) ?? []))];
      for (const { event } of partsOf(items)) free[side].delete(event);
      return items;
    });

  // The newest decision is applied first and wins, so that a match can follow an unmatch of the same records.
  for (const { id, kind: verb, events } of decisions.toReversed()) {
    if (!SIDES.every((side) => events[side].every((event) => present[side].has(event)))) continue;
    result.applied.push(id);
    const items = take(events);
    if (verb === 'match' && items.manager.length > 0 && items.custodian.length > 0) {
      if (agreeInSum(kind, items)) result.matches.push({ ...items, pass: 'manual' });
      else result.breaks.push({ ...items, pinned: true });
      continue;
    }
    for (const side of SIDES) {
      for (const item of items[side]) result.breaks.push({ manager: [], custodian: [], [side]: [item], pinned: true });
    }
  }
  for (const items of pinned.map(take)) {
    if (items.manager.length + items.custodian.length > 0) result.breaks.push({ ...items, pinned: true });
  }
  const isFree = bothSides((side) => new Set(free[side].values()));
  return { ...result, left: bothSides((side) => all[side].filter((item) => isFree[side].has(item))) };
}
