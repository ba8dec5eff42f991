import { recordsIn } from '../../../../../contracts/books/record-areas';
import type { TradeRecord } from '../../../../../contracts/books/records';
import { ECONOMIC_FIELDS } from '../../../../../contracts/events/instruments';
import { bothSides, SIDES } from '../../../../../contracts/primitives';
import type { Difference } from '../../../../../contracts/reports/report';
import { decimal, multiply } from '../../../../../shared/accounting/decimal/decimal';
import { type Subject, sizeOf } from '../../../../../shared/accounting/instruments/kinds/module';
import { groupBy, sortedUnion } from '../../../../../shared/base/collections';
import type { DayContext } from '../context/day-context';
import type { Cause } from '../context/finding';
import type { Holdings } from '../context/holdings';
import { Influence } from '../context/influence';
import { holdingAccountsReached } from '../context/moves';
import { meaningOf } from './instrument-fields';

function differencesIn(security: string, holdings: Holdings): Difference[] {
  const subjects = holdings.subjects(security);
  const [ours, theirs] = SIDES.map((side) => JSON.stringify({ ...subjects[side].instrument, origin: undefined }));
  if (ours === theirs) return [];
  return ECONOMIC_FIELDS.map((field) => ({ field, ...bothSides((side) => meaningOf(subjects[side], field)) })).filter(
    ({ manager, custodian }) => manager !== custodian,
  );
}

type Derivable = NonNullable<TradeRecord['derived']>[number];

/**
 * Whether a figure is what the trade's own book would work out. It is taken to be if the book no longer has the
 * definition.
 */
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
  const isExplained: Record<string, boolean> = {
    instrument: true,
    currency: true,
    exCoupon: true,
    accruedInterest: derived('accruedInterest'),
    gross: derived('gross') && prices.manager === prices.custodian,
  };
  return differences.every(({ field }) => isExplained[field]);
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
    const stillHasEffects =
      before && (following.has(security) || context.carry.entitled?.some(({ cause }) => cause === before.id));
    if (!used && !stillHasEffects) return [];
    const found = used ? differencesIn(security, holdings) : [];
    const differences = found.length > 0 ? found : (stillHasEffects && before.differences) || [];
    if (differences.length === 0) return [];

    const finding = context.balanceFinding('instrument', security, differences, []);
    for (const trade of following.get(security) ?? []) trade.causedBy = [finding.id];
    const reached = Object.values(holdings.subjects(security)).flatMap(({ module, currency }) =>
      holdingAccountsReached(module, currency),
    );
    return { ...finding, influence: new Influence().move(reached) };
  });
}
