import {
  type Decimal,
  decimal,
  divide,
  format,
  money,
  multiply,
  sum,
} from '../../../../shared/accounting/decimal/decimal';
import { distributable } from '../../../../shared/accounting/ledger/closing/distributions';
import { must } from '../../../../shared/base/collections';
import { basisPoints } from '../plain/fund';
import type { Desk } from './desk';

/** In the fund's currency. */
const PER_UNIT = decimal('0.01');

/** Twice a year, if every class can well afford it: a plan, the ex-date, any reinvestment, and the payment. */
export function distribute(desk: Desk): void {
  const { terms, market } = desk;
  desk.every(120, 4, () => {
    const { classes } = desk.day.before;
    const affords = classes.every(
      (value) => distributable(value, terms).distributable > multiply(decimal(value.units), 8n * PER_UNIT),
    );
    if (!affords) return;
    for (const { class: id, currency } of classes) {
      const perUnit = divide(PER_UNIT, market.rateOf(currency), 5);
      const plan = { class: id, perUnit: format(perUnit) };
      desk.day.record([{ type: 'distribution.proposed', ref: desk.day.name('P'), ...plan }]);
      desk.later(2, () => {
        const amount = multiply(unitsToday(desk, id), perUnit);
        const owed = { amount: money(amount), payDate: desk.workingDay(2) };
        desk.day.record([{ type: 'distribution.declared', ref: desk.day.name('D'), ...plan, ...owed }]);
        if (terms.distributions?.reinvestment !== false)
          desk.later(1, () => reinvest(desk, id, basisPoints(amount, 2000)));
      });
    }
  });
}

const lastValue = (desk: Desk, id: string) =>
  must(
    desk.dealtAt?.classes.find((value) => value.class === id),
    'a class',
  );

/** Units that are confirmed on the ex-date were dealt before it, and so share in the distribution. */
const unitsToday = (desk: Desk, id: string): Decimal =>
  decimal(lastValue(desk, id).units) +
  sum(desk.day.eventsOf('manager'), (event) => {
    if (event.type !== 'units.confirmed' || event.class !== id) return 0n;
    return event.kind === 'subscription' ? decimal(event.units) : -decimal(event.units);
  });

function reinvest(desk: Desk, id: string, amount: Decimal): void {
  const { day } = desk;
  const figures = { units: money(divide(amount, decimal(lastValue(desk, id).unitNav))), amount: money(amount) };
  const route = { kind: 'subscription', via: 'reinvestment', settleDate: day.date } as const;
  day.record([{ type: 'units.confirmed', ref: day.name('R'), class: id, ...route, ...figures }]);
}
