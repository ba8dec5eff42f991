import type { AnyRecord, TradeRecord } from '../../../../contracts/books/records';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { Difference, ReferenceDifference } from '../../../../contracts/reports/report';
import type { TradeTable } from '../../../../shared/accounting/trade-columns/trade-table';
import { groupBy, must, sortedUnion } from '../../../../shared/base/collections';
import { canonicalJson } from '../../../../shared/base/digest';
import { type Kind, text } from '../matching/kind';
import type { RowMatches } from '../matching/row-matches';
import { TRADES } from '../matching/trades';

function describedApart<R extends AnyRecord>({ descriptive = [] }: Kind<R>, match: BothSides<R[]>): Difference[] {
  return descriptive
    .map((field) => {
      const said = (records: R[]) => sortedUnion(records.map((record) => text(record, field) || '—')).join(', ');
      return { field, ...bothSides((side) => (match[side].some((it) => text(it, field)) ? said(match[side]) : null)) };
    })
    .filter(({ manager, custodian }) => manager !== custodian);
}

/** What matched records differ in without moving value. Those that differ in the same way are listed together. */
export function recordsToReview<R extends AnyRecord>(
  kind: Kind<R>,
  matches: readonly BothSides<R[]>[],
): ReferenceDifference[] {
  const unlike = matches
    .map((match) => ({ match, differences: describedApart(kind, match) }))
    .filter(({ differences }) => differences.length > 0);
  const groups = groupBy(unlike, ({ differences }) => canonicalJson(differences));
  return sortedUnion(groups.keys()).map((name) => {
    const group = must(groups.get(name), 'a group');
    const { manager, custodian } = bothSides((side) => group.flatMap(({ match }) => match[side]));
    return {
      area: kind.area,
      keys: sortedUnion(manager.map((record) => text(record, kind.key))),
      managerRefs: sortedUnion(manager.map(({ ref }) => ref)),
      custodianRefs: sortedUnion(custodian.map(({ ref }) => ref)),
      differences: must(group[0], 'a match').differences,
    };
  });
}

/** The sieve's matches whose trades do not all name the same parties. It makes records of no others. */
export function siftedUnlike({ counts, rows }: RowMatches, tables: BothSides<TradeTable>): BothSides<TradeRecord[]>[] {
  const parties = bothSides((side) =>
    tables[side].heads.map((head) => TRADES.descriptive?.map((field) => Reflect.get(head, field)).join('\n')),
  );
  if (new Set(parties.manager.concat(parties.custodian)).size <= 1) return [];
  const partiesAt = bothSides((side) => (at: number) => parties[side][tables[side].headOf.at(rows[side].at(at))]);
  const unlike: BothSides<TradeRecord[]>[] = [];
  const starts = { manager: 0, custodian: 0 };
  for (let match = 0; match < counts.manager.length; match++) {
    const first = partiesAt.manager(starts.manager);
    let alike = true;
    for (const side of SIDES)
      for (let nth = 0; nth < counts[side].at(match); nth++) alike &&= partiesAt[side](starts[side] + nth) === first;
    if (!alike) {
      unlike.push(
        bothSides((side) =>
          Array.from({ length: counts[side].at(match) }, (_, nth) =>
            tables[side].at(rows[side].at(starts[side] + nth)),
          ),
        ),
      );
    }
    for (const side of SIDES) starts[side] += counts[side].at(match);
  }
  return unlike;
}
