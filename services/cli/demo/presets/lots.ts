import type { ClassValue } from '../../../../contracts/books/closed-day';
import { LOT_FIGURES, type Lot, type LotFigures, type OpenLot } from '../../../../contracts/events/lots';
import { addDays } from '../../../../shared/accounting/calendar/date';
import {
  type Decimal,
  decimal,
  format,
  money,
  mulDiv,
  multiply,
  sum,
} from '../../../../shared/accounting/decimal/decimal';
import { type Mark, MarkList, nextMark } from '../../../../shared/accounting/lots/marks';
import { settleLot } from '../../../../shared/accounting/lots/settle-lot';
import { append, must } from '../../../../shared/base/collections';
import type { Scenario } from './scenario';

const ACCRUED = ['accruedContingent', 'accruedExcess', 'accruedServiceFee'] as const;

/** The NAV at which the old lots came in, in basis points of the NAV at take-on. They span every case of the fee. */
const ENTRY_LEVELS = [5500, 7500, 9000, 9700, 10_300, 12_000, 16_000];

/** The registrar's record of when each unit was bought. */
export class Lots {
  private readonly open = new Map<string, OpenLot[]>();
  private readonly marks = new MarkList();

  constructor(private readonly scenario: Scenario) {
    let mark: Mark | undefined;
    scenario.atEachClose(({ state }) => {
      mark = nextMark(mark, [state], scenario.rules.terms);
      this.marks.add(mark);
    });
  }

  /** Splits a class's units at take-on into lots of over a year's standing. Returns the fees held back for them. */
  takeOn({ class: id, units, unitNav }: Pick<ClassValue, 'class' | 'units' | 'unitNav'>, benchmark: Decimal) {
    const { random, terms, day } = this.scenario;
    const size = mulDiv(decimal(units), 1n, BigInt(ENTRY_LEVELS.length + 1));
    const lots = ENTRY_LEVELS.map((level, index): OpenLot => {
      const days = random.between(380, 500);
      const entryNav = format(mulDiv(decimal(unitNav), BigInt(level), 10_000n, 4));
      const channel = index % 2 === 0 ? 'direct' : 'agent';
      const borne = (rate = '0', over = days) =>
        money(mulDiv(multiply(size, decimal(entryNav)), decimal(rate) * BigInt(over), decimal('365')));
      const { salesServiceFee, serviceFeeRefund } = must(
        terms.classes.find((each) => each.id === id),
        'a class',
      );
      return {
        entryDate: addDays(day.date, -days),
        units: money(size),
        channel,
        entryNav,
        entryCumulativeNav: entryNav,
        entryBenchmark: format(benchmark),
        accruedUntil: day.date,
        accruedContingent: borne(terms.fees.floating?.contingent),
        accruedExcess: borne(terms.fees.floating?.excess),
        accruedServiceFee: borne(salesServiceFee, days - (serviceFeeRefund?.[`${channel}AfterDays`] ?? days)),
      };
    });
    this.open.set(id, lots);
    const total = (figure: (typeof ACCRUED)[number]) => sum(lots, (lot) => decimal(lot[figure] ?? '0'));
    return { contingent: total('accruedContingent'), serviceFee: total('accruedServiceFee') };
  }

  subscribe(id: string, units: Decimal, entryDealDate: string): void {
    const channel = this.scenario.random.oneIn(3) ? 'direct' : 'agent';
    append(this.open, id, { entryDate: this.scenario.day.date, entryDealDate, units: money(units), channel });
  }

  /** Takes up to `wanted` units from an old lot and from any other, with the figures of each. */
  redeem(id: string, wanted: Decimal, dealDate: string): { units: Decimal; lots: Lot[] } & LotFigures {
    const { random, day, rules } = this.scenario;
    const open = (this.open.get(id) ?? []).filter(
      ({ entryDate, units }) => entryDate <= dealDate && decimal(units) > 0n,
    );
    const chosen = open.length === 0 ? [] : [random.pick(open.slice(0, ENTRY_LEVELS.length)), random.pick(open)];
    const lots = [...new Set(chosen)].map((from): Lot => {
      const lot = split(from, mulDiv(wanted, 1n, 2n));
      return { ...lot, ...settleLot(lot, { class: id, date: day.date, dealDate }, this.marks.on, rules).ours };
    });
    const total = (figure: 'units' | keyof LotFigures) => sum(lots, (lot) => decimal(lot[figure] ?? '0'));
    return {
      units: total('units'),
      lots,
      ...Object.fromEntries(LOT_FIGURES.map((name) => [name, money(total(name))])),
    };
  }
}

/** Takes units out of a lot, with their share of the fees that it had accrued by take-on. */
function split(from: OpenLot, wanted: Decimal): OpenLot {
  const whole = decimal(from.units);
  const taken = { ...from };
  for (const figure of ['units', ...ACCRUED] as const) {
    const before = from[figure];
    if (before === undefined) continue;
    const part = mulDiv(decimal(before), wanted < whole ? wanted : whole, whole);
    taken[figure] = money(part);
    from[figure] = money(decimal(before) - part);
  }
  return taken;
}
