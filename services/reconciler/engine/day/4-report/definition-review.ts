import { ECONOMIC_FIELDS, Instrument } from '../../../../../contracts/events/instruments';
import { bothSides, SIDES } from '../../../../../contracts/primitives';
import type { Difference, ReferenceDifference } from '../../../../../contracts/reports/report';
import { decimal, format } from '../../../../../shared/accounting/decimal/decimal';
import type { Subject } from '../../../../../shared/accounting/instruments/kinds/module';
import { indexBy, sortedUnion } from '../../../../../shared/base/collections';
import { meaningOf } from '../1-records/instrument-fields';
import type { Finding } from '../context/finding';
import type { Holdings } from '../context/holdings';

type Field = keyof Instrument;

const FIELDS = Object.keys(Instrument.properties).sort() as Field[];
const FIGURES: readonly Field[] = ['issueSize', 'floatSize', 'marginRate', 'collateralValue', 'delta'];

/** A field as text that can be compared. The main listing is included even if the terms do not value by it. */
function shown(subject: Subject, field: Field): string | null {
  const economic = ECONOMIC_FIELDS.find((each) => each === field && each !== 'mainListing');
  if (economic) return meaningOf(subject, economic);
  const { instrument } = subject;
  if (field === 'tags') return sortedUnion(instrument.tags ?? []).join(', ') || null;
  const value = instrument[field];
  if (value === undefined) return null;
  return FIGURES.includes(field) ? format(decimal(String(value))) : String(value);
}

function differencesIn(security: string, { catalogues }: Holdings): Difference[] {
  const subjects = bothSides((side) => catalogues[side].subject(security));
  const defined = bothSides((side) => (subjects[side].event === undefined ? null : 'defined'));
  const [ours, theirs] = SIDES.map((side) => JSON.stringify({ ...subjects[side].instrument, origin: defined[side] }));
  if (ours === theirs) return [];
  const fields = FIELDS.map((field) => ({ field, ...bothSides((side) => shown(subjects[side], field)) }));
  return [{ field: 'definition', ...defined }, ...fields].filter(({ manager, custodian }) => manager !== custodian);
}

/** The differences in the definitions of what either book held or traded, except those that are already in `breaks`. */
export function definitionsToReview(holdings: Holdings, breaks: readonly Finding[]): ReferenceDifference[] {
  const raised = indexBy(breaks, ({ key }) => key);
  return sortedUnion(...SIDES.map((side) => holdings.catalogues[side].definitions.keys())).flatMap((security) => {
    if (!SIDES.some((side) => holdings.uses(side, security))) return [];
    const inBreak = raised.get(security)?.differences.map(({ field }) => field) ?? [];
    const differences = differencesIn(security, holdings).filter(({ field }) => !inBreak.includes(field));
    if (differences.length === 0) return [];
    return { area: 'instrument' as const, keys: [security], managerRefs: [], custodianRefs: [], differences };
  });
}
