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
import { basisPoints } from '../model/amounts';
import type { Scenario } from './scenario';

/** In the fund's currency. */
const PER_UNIT = decimal('0.01');

/** Twice a year, if every class can well afford it: a plan, the ex-date, any reinvestment, and the payment. */
export function distribute(scenario: Scenario): void {
  const { terms, market } = scenario;
  scenario.every(120, 4, () => {
    const { classes } = scenario.day.before;
    const affords = classes.every(
      (value) => distributable(value, terms).distributable > multiply(decimal(value.units), 8n * PER_UNIT),
    );
    if (!affords) return;
    for (const { class: id, currency } of classes) {
      const perUnit = divide(PER_UNIT, market.rateOf(currency), 5);
      const plan = { class: id, perUnit: format(perUnit) };
      scenario.day.record([{ type: 'distribution.proposed', ref: scenario.day.name('P'), ...plan }]);
      scenario.later(2, () => {
        const amount = multiply(unitsToday(scenario, id), perUnit);
        const owed = { amount: money(amount), payDate: scenario.workingDay(2) };
        scenario.day.record([{ type: 'distribution.declared', ref: scenario.day.name('D'), ...plan, ...owed }]);
        if (terms.distributions?.reinvestment !== false)
          scenario.later(1, () => reinvest(scenario, id, basisPoints(amount, 2000)));
      });
    }
  });
}

const lastValue = (scenario: Scenario, id: string) =>
  must(
    scenario.lastTradingClose?.classes.find((value) => value.class === id),
    'a class',
  );

/** Units that are confirmed on the ex-date were dealt before it, and so share in the distribution. */
const unitsToday = (scenario: Scenario, id: string): Decimal =>
  decimal(lastValue(scenario, id).units) +
  sum(scenario.day.eventsOf('manager'), (event) => {
    if (event.type !== 'units.confirmed' || event.class !== id) return 0n;
    return event.kind === 'subscription' ? decimal(event.units) : -decimal(event.units);
  });

function reinvest(scenario: Scenario, id: string, amount: Decimal): void {
  const { day } = scenario;
  const figures = { units: money(divide(amount, decimal(lastValue(scenario, id).unitNav))), amount: money(amount) };
  const route = { kind: 'subscription', via: 'reinvestment', settleDate: day.date } as const;
  day.record([{ type: 'units.confirmed', ref: day.name('R'), class: id, ...route, ...figures }]);
}
