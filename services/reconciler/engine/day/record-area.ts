import type { AnyRecord } from '../../../../contracts/books/records';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { Match, ReferenceDifference } from '../../../../contracts/reports/report';
import { inRefOrder } from '../../../../shared/accounting/records/ref-order';
import { orderBy } from '../../../../shared/base/collections';
import { applyDecisions } from '../matching/by-hand';
import {
  differencesOf,
  firstOf,
  type Items,
  itemsOf,
  type Kind,
  type Outcome,
  type Pairing,
  partsOf,
  text,
  type Unmatched,
} from '../matching/kind';
import type { Identity, OpenRecords, Pool } from './carry';
import type { Cause, DayContext } from './finding';
import { Influence, type Move } from './influence';
import { recordsToReview } from './record-review';

export interface AreaResult<R> {
  findings: Cause[];
  open: OpenRecords<R>[];
  pool?: Pool;
  counts: Map<Match['pass'], number>;
  review: Match[];
  toReview: ReferenceDifference[];
  applied: number[];
  /** A large day has many, and only a service stores them. */
  matches: () => Match[];
}

export interface AreaRules<R extends AnyRecord> {
  kind: Kind<R>;
  movesOf: (record: R) => Move[];
  match: (items: Items<R>) => Outcome<R>;
  causesOf?: (items: Items<R>) => string[];
  /** Records that were matched before the rest came here, and are not described alike. */
  matchedUnlike?: BothSides<R[]>[];
}

export const poolId = (area: string): string => `tolerance-${area}`;
const isPoolId = (id: string): boolean => id.startsWith(poolId(''));

/** Matches one kind of record, today's with those carried over, and names what is left. */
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

  const identify = identities(context, kind, carried);
  const findings: Cause[] = [];
  const open: OpenRecords<R>[] = [];
  const anchor = (field: 'date' | 'ref' | 'event') => (items: Unmatched<R>) => firstOf(items)[field];
  for (const items of breaks.sort(orderBy(anchor('date'), anchor('ref'), anchor('event')))) {
    const causedBy = causesOf?.(items) ?? [];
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
      key: text(firstOf(items), kind.key),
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
  const pool = absorb(context, kind, matches, movesOf);
  return {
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
function identities<R extends AnyRecord>(context: DayContext, kind: Kind<R>, carried: OpenRecords<R>[]) {
  const previous = new Map<R, Identity>();
  for (const open of carried) for (const side of SIDES) for (const record of open[side]) previous.set(record, open);
  const used = new Set<Identity>();
  return (items: Items<R>): Identity => {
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

function matchOf<R extends AnyRecord>(kind: Kind<R>, pairing: Pairing<R>): Match {
  const { pass, manager, custodian } = pairing;
  const grouped = manager.length + custodian.length > 2;
  return {
    area: kind.area,
    pass,
    key: text(firstOf(pairing), kind.key),
    ...refsOf(pairing),
    managerEvents: partsOf(manager).map(({ event }) => event),
    custodianEvents: partsOf(custodian).map(({ event }) => event),
    review: pass === 'totals' || (pass === 'tolerance' && grouped) || undefined,
    differences: pass === 'tolerance' || pass === 'manual' ? differencesOf(kind, pairing) : undefined,
  };
}

function absorb<R extends AnyRecord>(
  { carry, date }: DayContext,
  { area }: Kind<R>,
  matches: Pairing<R>[],
  movesOf: (record: R) => Move[],
): Pool | undefined {
  const before = carry.pools.find((pool) => pool.area === area);
  const absorbed = matches.filter(({ pass }) => pass === 'tolerance');
  if (absorbed.length === 0) return before;
  const influence = new Influence(before?.influence);
  for (const items of absorbed)
    influence.add(
      bothSides((side) => partsOf(items[side])),
      movesOf,
    );
  const count = (before?.count ?? 0) + absorbed.length;
  return { area, firstSeen: before?.firstSeen ?? date, count, influence: influence.stored() };
}

const poolFinding = ({ area, firstSeen, count, influence }: Pool): Cause => ({
  id: poolId(area),
  area,
  key: 'tolerance',
  firstSeen,
  managerRefs: [],
  custodianRefs: [],
  causedBy: [],
  differences: [],
  summary: `Differences in ${area} records that a tolerance has absorbed since ${firstSeen}: ${count}.`,
  withinTolerance: true,
  influence: new Influence(influence),
});
