import type { AnyRecord } from '../../../../contracts/books/records';
import { bothSides, otherSide, SIDES, type Side } from '../../../../contracts/primitives';
import type { Break, EvidenceVerdict } from '../../../../contracts/reports/report';
import { inRefOrder } from '../../../../shared/accounting/records/ref-order';
import type { EvidenceOrigin, OpenComparison } from '../day/context/evidence-carry';
import {
  differencesOf,
  fieldText,
  firstOf,
  type Items,
  itemsOf,
  type MatchResult,
  partsOf,
  type RecordKind,
} from '../matching/record-kind';
import type { EvidenceFindings } from './evidence-findings';
import type { UploadedFact } from './facts';

export interface RecordCheck<R extends AnyRecord> {
  kind: RecordKind<R>;
  /**
   * The function that matches the two books. It is given a book in the manager's place, and the third party in the
   * custodian's.
   */
  match: (items: Items<R>) => MatchResult<R>;
  booked: (side: Side) => R[];
  stated: R[];
  /** Whether the third party lists all of today's records. If so, a record that it lacks did not happen. */
  whole: boolean;
  origin: EvidenceOrigin;
  before: OpenComparison<R> | undefined;
}

const eventsOf = (records: readonly AnyRecord[] = []): string[] => records.map(({ event }) => event);

/**
 * Matches a third party's records against each book's, together with those still unmatched from earlier days. Adds the
 * verdicts and breaks to `findings`, and returns what stays open.
 */
export function checkRecords<R extends AnyRecord>(
  findings: EvidenceFindings,
  check: RecordCheck<R>,
): OpenComparison<R> | undefined {
  const { kind, match, booked, stated, whole, origin, before } = check;
  const { days } = findings.context;
  const books = SIDES.filter((side) => !days[side].stated);
  const results = bothSides((side) => {
    if (!books.includes(side)) return { borneOut: new Set<string>(), breaks: [] };
    const carried = before?.[side] ?? { book: [], stated: [] };
    const { matches, breaks } = match({
      manager: itemsOf(kind, [...carried.book, ...booked(side)].sort(inRefOrder)),
      custodian: itemsOf(kind, [...carried.stated, ...stated].sort(inRefOrder)),
    });
    const old = new Set(carried.book);
    return {
      borneOut: new Set([
        ...(before?.borneOut[side] ?? []),
        ...matches.flatMap(({ manager }) => eventsOf(partsOf(manager))),
      ]),
      breaks: breaks.filter(
        ({ manager, custodian }) => whole || custodian.length > 0 || partsOf(manager).some((record) => old.has(record)),
      ),
    };
  });
  const unmatched = bothSides((side) => ({
    book: results[side].breaks.flatMap(({ manager }) => partsOf(manager)),
    stated: results[side].breaks.flatMap(({ custodian }) => partsOf(custodian)),
  }));
  const contradicted = bothSides((side) => new Set(eventsOf(unmatched[side].book)));
  const bookBreaks = findings.breaks.filter(({ area }) => area === kind.area);
  for (const item of bookBreaks) {
    const supports = verdictOn(item, (side, event) =>
      contradicted[side].has(event) ? false : results[side].borneOut.has(event) || undefined,
    );
    if (supports) findings.addVerdict(item, { ...origin, supports, stated: [] });
  }

  const inBookBreak = bothSides((side) => new Set(bookBreaks.flatMap(({ records }) => eventsOf(records?.[side]))));
  // A difference from the first book is a break against both, unless the books already have a break for it or the
  // second book agrees with the third party.
  const [first, second] = books;
  const secondLacks = second && new Set(eventsOf(unmatched[second].stated));
  for (const items of first ? results[first].breaks : []) {
    const [own, theirs] = [partsOf(items.manager), partsOf(items.custodian)];
    const isBookBreak = own.length > 0 && own.every(({ event }) => inBookBreak.manager.has(event));
    if (isBookBreak || (secondLacks && theirs.length > 0 && !theirs.some(({ event }) => secondLacks.has(event))))
      continue;
    const differences = differencesOf(kind, items).filter(
      ({ field }) => !['account', 'settleDate', 'purpose'].includes(field),
    );
    const refs = [...new Set(theirs.map(({ ref }) => ref))].join(' ');
    const shown = differences.map(({ field, custodian }) => ({ field, value: custodian }));
    const [anchor] = [...theirs, ...own];
    findings.raise(`records\n${kind.area}\n${anchor?.event}`, {
      area: kind.area,
      key: fieldText(firstOf(items), kind.key),
      [`${first}Refs`]: [...new Set(own.map(({ ref }) => ref))],
      differences: differences.map(({ field, manager }) => ({
        field,
        ...bothSides((side) => (books.includes(side) ? manager : null)),
      })),
      evidence: [
        {
          ...origin,
          supports: 'neither',
          stated: refs ? [...shown, { field: 'ref', value: refs }] : shown,
        },
      ],
    });
  }

  const borneOut = bothSides((side) => [...inBookBreak[side]].filter((event) => results[side].borneOut.has(event)));
  const pending = SIDES.some((side) => results[side].breaks.length > 0 || borneOut[side].length > 0);
  return pending ? { witness: origin, borneOut, ...unmatched } : undefined;
}

/**
 * Which book the evidence supports in a break. `isConfirmed` gives undefined for a record that no evidence covers, and
 * then there is no verdict. A book with no record is right if none of the other book's is confirmed.
 */
function verdictOn(
  { records }: Break,
  isConfirmed: (side: Side, event: string) => boolean | undefined,
): EvidenceVerdict['supports'] | undefined {
  const answers = bothSides((side) => eventsOf(records?.[side]).map((event) => isConfirmed(side, event)));
  if (SIDES.some((side) => answers[side].includes(undefined))) return undefined;
  const right = SIDES.filter((side) =>
    answers[side].length > 0 ? answers[side].every(Boolean) : !answers[otherSide(side)].some(Boolean),
  );
  return right.length === 2 ? undefined : (right[0] ?? 'neither');
}

export const uploadName = ({ upload }: UploadedFact) => `upload ${upload}`;

/** A statement's records are named by row, so the upload and the date are added to tell them from other statements'. */
export const withUniqueEvents = <R extends { event: string; date: string }>(fact: UploadedFact, records: R[]): R[] =>
  records.map((record) => ({ ...record, event: `${uploadName(fact)} ${record.date} ${record.event}` }));

export const latestOrigin = (facts: readonly UploadedFact[], before: OpenComparison<unknown> | undefined) => {
  const last = facts.at(-1);
  return last ? { upload: last.upload, source: last.source } : before?.witness;
};
