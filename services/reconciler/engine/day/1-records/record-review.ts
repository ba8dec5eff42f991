import type { AnyRecord } from '../../../../../contracts/books/records';
import { type BothSides, bothSides } from '../../../../../contracts/primitives';
import type { Difference, ReferenceDifference } from '../../../../../contracts/reports/report';
import { groupBy, must, sortedUnion } from '../../../../../shared/base/collections';
import { canonicalJson } from '../../../../../shared/base/digest';
import { fieldText, type RecordKind } from '../../matching/record-kind';

function descriptiveDifferences<R extends AnyRecord>(
  { descriptive = [] }: RecordKind<R>,
  match: BothSides<R[]>,
): Difference[] {
  return descriptive
    .map((field) => {
      const said = (records: R[]) => sortedUnion(records.map((record) => fieldText(record, field) || '—')).join(', ');
      return {
        field,
        ...bothSides((side) => (match[side].some((it) => fieldText(it, field)) ? said(match[side]) : null)),
      };
    })
    .filter(({ manager, custodian }) => manager !== custodian);
}

/** The descriptive fields in which matched records differ. Matches that differ in the same way are listed together. */
export function recordsToReview<R extends AnyRecord>(
  kind: RecordKind<R>,
  matches: readonly BothSides<R[]>[],
): ReferenceDifference[] {
  const unlike = matches
    .map((match) => ({ match, differences: descriptiveDifferences(kind, match) }))
    .filter(({ differences }) => differences.length > 0);
  const groups = groupBy(unlike, ({ differences }) => canonicalJson(differences));
  return sortedUnion(groups.keys()).map((name) => {
    const group = must(groups.get(name), 'a group');
    const { manager, custodian } = bothSides((side) => group.flatMap(({ match }) => match[side]));
    return {
      area: kind.area,
      keys: sortedUnion(manager.map((record) => fieldText(record, kind.key))),
      managerRefs: sortedUnion(manager.map(({ ref }) => ref)),
      custodianRefs: sortedUnion(custodian.map(({ ref }) => ref)),
      differences: must(group[0], 'a match').differences,
    };
  });
}
