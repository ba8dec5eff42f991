import type { RecordArea } from '../../../../contracts/books/record-areas';
import { type RecordOf, recordsIn } from '../../../../contracts/books/record-areas';
import type { AnyRecord } from '../../../../contracts/books/records';
import type { Suggestion } from '../../../../contracts/casework/breaks';
import { type BothSides, bothSides, otherSide, SIDES, type Side } from '../../../../contracts/primitives';
import type { Break } from '../../../../contracts/reports/report';
import { daysBetween } from '../../../../shared/accounting/calendar/date';
import { abs } from '../../../../shared/accounting/decimal/decimal';
import { agreeInSum } from './decisions';
import { kindOf } from './kind-of-area';
import { differencesOf, type Item, itemsOf, partsOf, type RecordKind, total, totalText } from './record-kind';
import { subsetSummingTo } from './subsets';

const SUGGESTIONS = 10;
const RECORDS_TRIED = 20;

interface Candidate<R> {
  item: Item<R>;
  break: string;
}

/** Likely counterparts of a break's records, from among the open breaks of its area, best first. */
export function suggestPairings<A extends RecordArea>(subject: Break, area: A, open: readonly Break[]): Suggestion[] {
  const kind = kindOf(area);
  const candidatesIn = (breaks: readonly Break[], side: Side): Candidate<RecordOf<A>>[] =>
    breaks.flatMap((each) => itemsOf(kind, recordsIn(area, each, side)).map((item) => ({ item, break: each.id })));
  // A corporate action has no figure that several could add up to.
  const [size] = kind.figures;
  const found = new Map<string, Suggestion>();

  for (const side of SIDES) {
    const others = candidatesIn(open, otherSide(side));
    for (const own of candidatesIn([subject], side).slice(0, RECORDS_TRIED)) {
      const against = (group: Candidate<RecordOf<A>>[]) =>
        suggestion(
          kind,
          bothSides((each) => (each === side ? [own] : group)),
        );
      const singles = others.map((other) => ({ other, ...against([other]) })).sort((a, b) => b.score - a.score);
      const near = singles.slice(0, RECORDS_TRIED).map(({ other }) => other);
      const subset =
        size &&
        subsetSummingTo(
          total([own.item], size),
          near.map(({ item }) => total([item], size)),
        );
      const groups = subset ? [against(near.filter((_, index) => subset.includes(index)))] : [];
      for (const each of [...groups, ...singles.slice(0, SUGGESTIONS).map(({ other: _, ...rest }) => rest)]) {
        found.set(JSON.stringify([each.managerEvents, each.custodianEvents]), each);
      }
    }
  }
  const pairedAlready = ({ breaks, records }: Suggestion) =>
    breaks.length === 1 && SIDES.every((side) => records[side].length === subject.records?.[side].length);
  return [...found.values()]
    .filter((each) => each.score > 0 && (each.agrees || !pairedAlready(each)))
    .sort((a, b) => b.score - a.score)
    .slice(0, SUGGESTIONS);
}

function suggestion<R extends AnyRecord>(kind: RecordKind<R>, pair: BothSides<Candidate<R>[]>): Suggestion {
  const items = bothSides((side) => pair[side].map(({ item }) => item));
  const records = bothSides((side) => partsOf(items[side]));
  const differences = differencesOf(kind, items).filter(({ field }) => field !== 'records');
  const dates = [...records.manager, ...records.custodian].map(({ date }) => date).sort();

  const stated = kind.figures.filter((figure) => SIDES.some((side) => totalText(items[side], figure)));

  // A wrong security or account weighs most, then how far the figures are apart, then other fields, then time.
  let score = 100 - Math.min(10, daysBetween(dates[0] ?? '', dates.at(-1) ?? ''));
  for (const { field } of differences) {
    const figure = stated.find((name) => name === field);
    if (figure) {
      const [ours, theirs] = [total(items.manager, figure), total(items.custodian, figure)];
      score -= 12 + Number((abs(ours - theirs) * 90n) / (abs(ours) + abs(theirs) || 1n) / BigInt(stated.length));
    } else if (field !== 'date') score -= field === kind.key ? 45 : 10;
  }
  return {
    score: Math.max(0, score),
    agrees: agreeInSum(kind, items),
    breaks: [...new Set(SIDES.flatMap((side) => pair[side].map((candidate) => candidate.break)))],
    managerEvents: records.manager.map(({ event }) => event),
    custodianEvents: records.custodian.map(({ event }) => event),
    records,
    differences,
  };
}
