import type { UnitsRecord } from '../../../../contracts/books/records';
import {
  type CheckedLot,
  LOT_FIGURES,
  type Lot,
  type LotFigure,
  type LotFigures,
  type LotStatus,
} from '../../../../contracts/events/lots';
import { SIDES, type Side } from '../../../../contracts/primitives';
import { decimal, money } from '../../../../shared/accounting/decimal/decimal';
import { datesNeeded } from '../../../../shared/accounting/lots/lot-facts';
import type { MarkOn } from '../../../../shared/accounting/lots/marks';
import { settleLot } from '../../../../shared/accounting/lots/settle-lot';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import { append } from '../../../../shared/base/collections';
import type { Days } from '../../engine/day/context/day-context';
import { tolerates } from '../../engine/matching/tolerance';

export interface Redemption {
  record: UnitsRecord;
  books: Side[];
}

const registrarFigures = (figures: LotFigures) =>
  Object.fromEntries(LOT_FIGURES.map((name) => [name, money(decimal(figures[name] ?? '0'))])) as Record<
    LotFigure,
    string
  >;

/** The day's redemptions that are settled by lot. One that both books hold counts once, with the lots of either. */
export function redemptionsOf(days: Days, rules: Rules): Redemption[] {
  const { fees, classes } = rules.terms.on(days.manager.date);
  const byLot = ({ kind, class: id }: UnitsRecord) =>
    kind === 'redemption' && (fees.floating || classes.some((each) => each.id === id && each.serviceFeeRefund));
  const records = SIDES.flatMap((side) =>
    days[side].records.confirmations.filter(byLot).map((record) => ({ side, record })),
  );
  const found: Redemption[] = [];
  const unpaired = new Map<string, Redemption[]>();
  const keyOf = (side: Side, record: UnitsRecord, withLots: boolean) =>
    JSON.stringify([side, record.date, record.class, record.units, registrarFigures(record)]) +
    (withLots ? JSON.stringify([record.dealDate, record.lots]) : '');
  // Records with lots go first, so that a record with only totals can be paired with the other book's lots.
  for (const { side, record } of [true, false].flatMap((has) => records.filter((r) => !!r.record.lots === has))) {
    const other = side === 'manager' ? 'custodian' : 'manager';
    const counterpart = unpaired.get(keyOf(other, record, !!record.lots))?.pop();
    if (counterpart) {
      if (!!counterpart.record.lots === !!record.lots) counterpart.books.push(side);
      continue;
    }
    const redemption = { record, books: [side] };
    found.push(redemption);
    append(unpaired, keyOf(side, record, false), redemption);
    if (record.lots) append(unpaired, keyOf(side, record, true), redemption);
  }
  return found;
}

/** The dates whose marks are needed to check these redemptions. */
export const datesFor = (redemptions: readonly Redemption[], rules: Rules): Set<string> =>
  new Set(redemptions.flatMap(({ record }) => record.lots?.flatMap((lot) => datesNeeded(lot, record, rules)) ?? []));

function checkLot(lot: Lot, record: UnitsRecord, markOn: MarkOn, rules: Rules) {
  const working = settleLot(lot, record, markOn, rules);
  const tolerance = termsAt(rules, record.date).tolerances?.lot;
  const registrar = registrarFigures(lot);
  const differing = LOT_FIGURES.filter((name) => {
    const ours = working.ours[name];
    return ours !== undefined && !tolerates(tolerance, decimal(registrar[name]), decimal(ours));
  });
  const whole = LOT_FIGURES.every((name) => working.ours[name] !== undefined);
  const status: LotStatus = differing.length > 0 ? 'differs' : whole ? 'agrees' : 'not-evaluated';
  const { ref, entryDate, channel, units } = lot;
  return { lot: ref, entryDate, channel, units, status, registrar, differing, ...working };
}

/** Each lot with our figures beside the registrar's. A redemption without lots gives one line that is not evaluated. */
export function* checkRedemptions(
  redemptions: readonly Redemption[],
  markOn: MarkOn,
  rules: Rules,
): Generator<CheckedLot> {
  for (const { record, books } of redemptions) {
    const about = { ref: record.ref, books, class: record.class };
    for (const lot of record.lots ?? []) yield { ...about, ...checkLot(lot, record, markOn, rules) };
    if (record.lots) continue;
    const figures = { units: record.units, registrar: registrarFigures(record), ours: {} };
    yield { ...about, ...figures, status: 'not-evaluated', differing: [], missing: ['lots'] };
  }
}
