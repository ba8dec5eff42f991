import type { RecordArea } from '../../../../../contracts/books/record-areas';
import type { AnyRecord } from '../../../../../contracts/books/records';
import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import type { Match, ReferenceDifference } from '../../../../../contracts/reports/report';
import { inRefOrder } from '../../../../../shared/accounting/records/ref-order';
import { orderBy } from '../../../../../shared/base/collections';
import { applyDecisions } from '../../matching/decisions';
import {
  differencesOf,
  fieldText,
  firstOf,
  type Items,
  itemsOf,
  type MatchResult,
  type Pairing,
  partsOf,
  type RecordKind,
  type Unmatched,
} from '../../matching/record-kind';
import type { BreakIdentity, OpenRecords, TolerancePool } from '../context/carry';
import type { DayContext } from '../context/day-context';
import type { Cause } from '../context/finding';
import { Influence, type Move } from '../context/influence';
import { recordsToReview } from './record-review';
import { addToPool, isPoolId, poolFinding } from './tolerance-pool';

export interface AreaResult<R> {
  area: RecordArea;
  findings: Cause[];
  open: OpenRecords<R>[];
  pool?: TolerancePool;
  counts: Map<Match['pass'], number>;
  /** The matches that a person should look at. */
  review: Match[];
  /** Differences in descriptive fields between matched records. */
  toReview: ReferenceDifference[];
  /** The ids of the people's decisions that were applied. */
  applied: number[];
  /** Made only on request, because a large day has many matches and `replay` does not store them. */
  matches: () => Match[];
}

export interface AreaRules<R extends AnyRecord> {
  kind: RecordKind<R>;
  movesOf: (record: R) => Move[];
  match: (items: Items<R>) => MatchResult<R>;
  /** The ids of the breaks that account for a difference between these records. */
  causesOf?: (items: Items<R>) => string[];
  /** Records that were already matched elsewhere, but differ in a descriptive field. */
  matchedUnlike?: BothSides<R[]>[];
}

/** Matches one kind of record, today's together with those carried over, and makes a finding of each break. */
export function reconcileRecords<R extends AnyRecord>(
  context: DayContext,
  carried: OpenRecords<R>[],
  today: (side: 'manager' | 'custodian') => R[],
  { kind, movesOf, match, causesOf, matchedUnlike = [] }: AreaRules<R>,
): AreaResult<R> {
  const { area } = kind;
  const all = bothSides((side) => {
    const earlier = carried.flatMap((open) => open[side]);
    return itemsOf(kind, earlier.length > 0 ? earlier.concat(today(side)).sort(inRefOrder) : today(side));
  });
  const pinned = carried
    .filter((open) => open.pinned)
    .map((open) => bothSides((side) => open[side].map(({ event }) => event)));
  const byHand = applyDecisions(
    kind,
    all,
    context.decisions.filter((decision) => decision.area === area),
    pinned,
  );
  const byRule = match(byHand.left);
  const matches = byHand.matches.concat(byRule.matches);
  const breaks = byHand.breaks.concat(byRule.breaks);

  const identify = identityAssigner(context, kind, carried);
  const findings: Cause[] = [];
  const open: OpenRecords<R>[] = [];
  const anchor = (field: 'date' | 'ref' | 'event') => (items: Unmatched<R>) => firstOf(items)[field];
  for (const items of breaks.sort(orderBy(anchor('date'), anchor('ref'), anchor('event')))) {
    const causedBy = causesOf?.(items) ?? [];
    // A difference that follows only from tolerated differences is tolerated too.
    if (!items.pinned && causedBy.length > 0 && causedBy.every(isPoolId)) {
      matches.push({ ...items, pass: 'tolerance' });
      continue;
    }
    const records = bothSides((side) => partsOf(items[side]));
    const { id, firstSeen } = identify(items);
    open.push({ id, firstSeen, ...records, pinned: items.pinned });
    findings.push({
      id,
      area,
      key: fieldText(firstOf(items), kind.key),
      firstSeen,
      ...refsOf(items),
      causedBy,
      differences: differencesOf(kind, items),
      suggested: items.suggested,
      records,
      influence: new Influence().add(records, movesOf),
    });
  }

  const counts = new Map<Match['pass'], number>();
  for (const { pass } of matches) counts.set(pass, (counts.get(pass) ?? 0) + 1);
  const pool = addToPool(context, kind, matches, movesOf);
  return {
    area,
    findings: pool ? [...findings, poolFinding(pool)] : findings,
    open,
    pool,
    counts,
    applied: byHand.applied,
    review: matches
      .filter(({ pass }) => pass === 'totals' || pass === 'tolerance' || pass === 'manual')
      .map((pairing) => matchOf(kind, pairing)),
    toReview: recordsToReview(
      kind,
      matchedUnlike.concat(matches.map((pairing) => bothSides((side) => partsOf(pairing[side])))),
    ),
    matches: () => matches.map((pairing) => matchOf(kind, pairing)),
  };
}

/** A break keeps the identity of the oldest break that any of its records was in. */
function identityAssigner<R extends AnyRecord>(context: DayContext, kind: RecordKind<R>, carried: OpenRecords<R>[]) {
  const previous = new Map<R, BreakIdentity>();
  for (const open of carried) for (const side of SIDES) for (const record of open[side]) previous.set(record, open);
  const used = new Set<BreakIdentity>();
  return (items: Items<R>): BreakIdentity => {
    const [oldest] = SIDES.flatMap((side) => partsOf(items[side]))
      .flatMap((record) => previous.get(record) ?? [])
      .filter((identity) => !used.has(identity))
      .sort(orderBy(({ firstSeen }) => firstSeen));
    if (!oldest) return context.newIdentity(kind.area, firstOf(items).ref);
    used.add(oldest);
    return oldest;
  };
}

const refsOf = <R extends AnyRecord>({ manager, custodian }: Items<R>) => ({
  managerRefs: [...new Set(manager.map(({ record }) => record.ref))],
  custodianRefs: [...new Set(custodian.map(({ record }) => record.ref))],
});

function matchOf<R extends AnyRecord>(kind: RecordKind<R>, pairing: Pairing<R>): Match {
  const { pass, manager, custodian } = pairing;
  const grouped = manager.length + custodian.length > 2;
  return {
    area: kind.area,
    pass,
    key: fieldText(firstOf(pairing), kind.key),
    ...refsOf(pairing),
    managerEvents: partsOf(manager).map(({ event }) => event),
    custodianEvents: partsOf(custodian).map(({ event }) => event),
    review: pass === 'totals' || (pass === 'tolerance' && grouped) || undefined,
    differences: pass === 'tolerance' || pass === 'manual' ? differencesOf(kind, pairing) : undefined,
  };
}
