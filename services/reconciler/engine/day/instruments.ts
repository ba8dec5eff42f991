import { recordsIn } from '../../../../contracts/books/record-areas';
import type { TradeRecord } from '../../../../contracts/books/records';
import { ECONOMIC_FIELDS } from '../../../../contracts/events/instruments';
import { bothSides, SIDES } from '../../../../contracts/primitives';
import type { Difference } from '../../../../contracts/reports/report';
import { decimal, format, multiply } from '../../../../shared/accounting/decimal/decimal';
import { type Subject, sizeOf } from '../../../../shared/accounting/instruments/kinds/module';
import { taxRateOf } from '../../../../shared/accounting/instruments/kinds/withholding';
import { groupBy, sortedUnion } from '../../../../shared/base/collections';
import type { Cause, DayContext } from './finding';
import type { Holdings } from './holdings';
import { Influence } from './influence';
import { holdingTouches } from './moves';

type Field = (typeof ECONOMIC_FIELDS)[number];

const FIGURES = new Set([
  'multiplier',
  'faceValue',
  'interestRate',
  'redemptionPrice',
  'taxRate',
  'strike',
  'rate',
  'perUnit',
]);

/** One spelling for each meaning, so that "0.030" is "0.03" and a default is the same stated or not. */
function spelt(field: string, value: unknown): string {
  if (Array.isArray(value)) {
    const parts = value.map(({ from, date = from, ...figures }) =>
      [date, ...['rate', 'perUnit'].flatMap((key) => (key in figures ? spelt(key, figures[key]) : []))].join(' '),
    );
    return parts.sort().join(', ');
  }
  return FIGURES.has(field) ? format(decimal(String(value))) : String(value);
}

export function meaningOf(subject: Subject, field: Field): string | null {
  const { instrument, module, terms } = subject;
  const defaults: Partial<Record<Field, unknown>> = {
    multiplier: '1',
    unlisted: false,
    ...(module.interestCode && { faceValue: module.atPar ? '1' : '100', couponsPerYear: 0 }),
  };
  if (field === 'taxRate') return spelt(field, taxRateOf(subject, module.interestCode ? 'interest' : 'dividend'));
  if (field === 'mainListing' && terms.valuation?.dualListed !== 'main-market') return null;
  const value = instrument[field] ?? defaults[field];
  return (value !== undefined && spelt(field, value)) || null;
}

function differencesIn(security: string, holdings: Holdings): Difference[] {
  const subjects = holdings.subjects(security);
  const [ours, theirs] = SIDES.map((side) => JSON.stringify({ ...subjects[side].instrument, origin: undefined }));
  if (ours === theirs) return [];
  return ECONOMIC_FIELDS.map((field) => ({ field, ...bothSides((side) => meaningOf(subjects[side], field)) })).filter(
    ({ manager, custodian }) => manager !== custodian,
  );
}

type Derivable = NonNullable<TradeRecord['derived']>[number];

/** Whether a figure is what the trade's own book would work out. A book that has forgotten the instrument cannot say. */
function followsFrom(subject: Subject, trade: TradeRecord, figure: Derivable): boolean {
  if (trade.derived?.includes(figure) || subject.event === undefined) return true;
  const quantity = decimal(trade.quantity);
  const worked =
    figure === 'gross'
      ? multiply(sizeOf(subject.instrument, quantity), decimal(trade.price))
      : (subject.module.interestIn?.(subject, quantity, trade).onTop ?? 0n);
  return worked === decimal(trade[figure] ?? '0');
}

/** Whether the two sides state the same trade, and differ only in what their books worked out from reference data. */
function differsByReferenceData(cause: Cause, { catalogues }: Holdings): boolean {
  const { key, differences } = cause;
  const trades = bothSides((side) => recordsIn('trade', cause, side));
  if (SIDES.some((side) => trades[side].length === 0)) return false;
  const prices = bothSides((side) => sortedUnion(trades[side].map(({ price }) => price)).join());
  const derived = (figure: Derivable) =>
    SIDES.some((side) => trades[side].some((trade) => trade.derived?.includes(figure))) &&
    SIDES.every((side) => trades[side].every((trade) => followsFrom(catalogues[side].subject(key), trade, figure)));
  const excused: Record<string, boolean> = {
    instrument: true,
    currency: true,
    exCoupon: true,
    accruedInterest: derived('accruedInterest'),
    gross: derived('gross') && prices.manager === prices.custodian,
  };
  return differences.every(({ field }) => excused[field]);
}

/**
 * Compares the reference data of what either book holds or trades, and names it as the cause of the trade breaks that
 * follow from it. A break stays open while anything that it led to is still in the books.
 */
export function compareInstruments(context: DayContext, holdings: Holdings, trades: readonly Cause[]): Cause[] {
  const defined = SIDES.map((side) => holdings.catalogues[side].definitions.keys());
  const open = context.carry.balances.flatMap(({ area, key }) => (area === 'instrument' ? key : []));
  const following = groupBy(
    trades.filter((trade) => differsByReferenceData(trade, holdings)),
    ({ key }) => key,
  );

  return sortedUnion(...defined, open).flatMap((security) => {
    const before = context.yesterday('instrument', security);
    const used = SIDES.some((side) => holdings.uses(side, security));
    const lingers =
      before && (following.has(security) || context.carry.entitled?.some(({ cause }) => cause === before.id));
    if (!used && !lingers) return [];
    const found = used ? differencesIn(security, holdings) : [];
    const differences = found.length > 0 ? found : (lingers && before.differences) || [];
    if (differences.length === 0) return [];

    const finding = context.balanceFinding('instrument', security, differences, []);
    for (const trade of following.get(security) ?? []) trade.causedBy = [finding.id];
    const touches = Object.values(holdings.subjects(security)).flatMap(({ module, currency }) =>
      holdingTouches(module, currency),
    );
    return { ...finding, influence: new Influence().move(touches) };
  });
}
