import type { AnyRecord } from '../../../../contracts/books/records';
import { bothSides, otherSide, SIDES, type Side } from '../../../../contracts/primitives';
import type { Break, EvidenceVerdict } from '../../../../contracts/reports/report';
import { inRefOrder } from '../../../../shared/accounting/records/ref-order';
import { differencesOf, firstOf, type Items, itemsOf, type Kind, type Outcome, partsOf, text } from '../matching/kind';
import type { Hearing, Inquiry, Witness } from './verdicts';

export interface Question<R extends AnyRecord> {
  kind: Kind<R>;
  /** The matcher of the two books, with a book as its manager and the third party as its custodian. */
  match: (items: Items<R>) => Outcome<R>;
  booked: (side: Side) => R[];
  stated: R[];
  /** Whether the third party lists all of today's records, so that one which it lacks did not happen. */
  whole: boolean;
  witness: Witness;
  before: Inquiry<R> | undefined;
}

const eventsOf = (records: readonly AnyRecord[] = []): string[] => records.map(({ event }) => event);

/** Matches a third party's records against each book's, with those still unmatched from earlier days. */
export function inquire<R extends AnyRecord>(hearing: Hearing, question: Question<R>): Inquiry<R> | undefined {
  const { kind, match, booked, stated, whole, witness, before } = question;
  const { days } = hearing.context;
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
  const unshared = bothSides((side) => ({
    book: results[side].breaks.flatMap(({ manager }) => partsOf(manager)),
    stated: results[side].breaks.flatMap(({ custodian }) => partsOf(custodian)),
  }));
  const denied = bothSides((side) => new Set(eventsOf(unshared[side].book)));
  const disputes = hearing.breaks.filter(({ area }) => area === kind.area);
  for (const item of disputes) {
    const supports = verdictOn(item, (side, event) =>
      denied[side].has(event) ? false : results[side].borneOut.has(event) || undefined,
    );
    if (supports) hearing.testify(item, { ...witness, supports, stated: [] });
  }

  const disputed = bothSides((side) => new Set(disputes.flatMap(({ records }) => eventsOf(records?.[side]))));
  const [first, second] = books;
  const lacked = second && new Set(eventsOf(unshared[second].stated));
  for (const items of first ? results[first].breaks : []) {
    const [own, theirs] = [partsOf(items.manager), partsOf(items.custodian)];
    const isDisputed = own.length > 0 && own.every(({ event }) => disputed.manager.has(event));
    if (isDisputed || (lacked && theirs.length > 0 && !theirs.some(({ event }) => lacked.has(event)))) continue;
    const differences = differencesOf(kind, items).filter(
      ({ field }) => !['account', 'settleDate', 'purpose'].includes(field),
    );
    const refs = [...new Set(theirs.map(({ ref }) => ref))].join(' ');
    const shown = differences.map(({ field, custodian }) => ({ field, value: custodian }));
    const [anchor] = [...theirs, ...own];
    hearing.charge(`records\n${kind.area}\n${anchor?.event}`, {
      area: kind.area,
      key: text(firstOf(items), kind.key),
      [`${first}Refs`]: [...new Set(own.map(({ ref }) => ref))],
      differences: differences.map(({ field, manager }) => ({
        field,
        ...bothSides((side) => (books.includes(side) ? manager : null)),
      })),
      evidence: [
        {
          ...witness,
          supports: 'neither',
          stated: refs ? [...shown, { field: 'ref', value: refs }] : shown,
        },
      ],
    });
  }

  const borneOut = bothSides((side) => [...disputed[side]].filter((event) => results[side].borneOut.has(event)));
  const pending = SIDES.some((side) => results[side].breaks.length > 0 || borneOut[side].length > 0);
  return pending ? { witness, borneOut, ...unshared } : undefined;
}

/** `holds` is undefined for a record that no evidence covers. A book with no record is right if the other is wrong. */
function verdictOn(
  { records }: Break,
  holds: (side: Side, event: string) => boolean | undefined,
): EvidenceVerdict['supports'] | undefined {
  const answers = bothSides((side) => eventsOf(records?.[side]).map((event) => holds(side, event)));
  if (SIDES.some((side) => answers[side].includes(undefined))) return undefined;
  const right = SIDES.filter((side) =>
    answers[side].length > 0 ? answers[side].every(Boolean) : !answers[otherSide(side)].some(Boolean),
  );
  return right.length === 2 ? undefined : (right[0] ?? 'neither');
}
