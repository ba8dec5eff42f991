import type { FundOpened } from '../../../../contracts/events/events';
import { ACCOUNT, CONTINGENT } from '../../../../shared/accounting/chart/accounts';
import {
  type Decimal,
  decimal,
  divide,
  format,
  integer,
  money,
  multiply,
  sum,
} from '../../../../shared/accounting/decimal/decimal';
import { carryingValue } from '../../../../shared/accounting/instruments/modules';
import { positionOf } from '../../../../shared/accounting/ledger/position';
import { marketOn } from '../../../../shared/accounting/market/market';
import { basisPoints, fen, lotsFor } from '../model/amounts';
import { FLOAT_POINTS } from './cash-management';
import { CORE_POINTS, inventCore } from './core';
import type { Lots } from './lots';
import type { Scenario } from './scenario';

const BENCHMARK_LEVEL = integer(1000);

/** Records the core holdings' reference data, prices and rates, and returns a take-on that agrees with them. */
export function inventTakeOn(scenario: Scenario, lots: Lots | undefined): FundOpened {
  const { day, market, random, settings, terms, rules } = scenario;
  const size = integer(random.between(600, 900) * 1_000_000 + (settings.orders + settings.holdings) * 1_000_000);
  for (let index = 0; index < settings.holdings; index++) scenario.core.push(inventCore(scenario, index));
  const benchmark = terms.fees.floating?.benchmark;
  if (benchmark) market.quotes.set(benchmark, { price: BENCHMARK_LEVEL, source: 'close', places: 2, swing: 10 });
  for (const fields of market.published()) day.record([fields]);
  const { catalogue, rates } = marketOn(day.date, { closes: [] }, day.eventsOf('manager'), rules);

  const positions = scenario.core.map(({ security, currency }) => {
    const price = market.priceOf(security);
    const budget = divide(basisPoints(size, CORE_POINTS - 150) / BigInt(settings.holdings), market.rateOf(currency));
    const quantity = integer(100 * lotsFor(budget, price));
    const holding = { quantity, cost: basisPoints(multiply(quantity, price), random.between(9600, 10_300)) };
    const subject = catalogue.subject(security);
    const value = carryingValue(positionOf(subject, holding, subject.module.value(subject, holding, day.date), rates));
    return {
      security,
      quantity: format(quantity),
      cost: money(holding.cost),
      price: format(price, 2),
      value: money(value),
    };
  });
  const others = (terms.cashAccounts ?? [])
    .filter(({ account, code }) => account !== scenario.account('1002') && code !== '1031')
    .map(({ account, currency }) => {
      const balance = divide(basisPoints(size, FLOAT_POINTS), market.rateOf(currency));
      return { account, balance: money(balance), value: money(rates.convert(balance, currency)) };
    });

  const unitNav = fen(random.between(135, 190));
  let units = divide(size, unitNav, 0);
  const classes = terms.classes.map(({ id }, index) => {
    const own = index === terms.classes.length - 1 ? units : basisPoints(units, random.between(55, 80) * 100);
    units -= own;
    return { class: id, units: money(own), netAssets: money(multiply(own, unitNav)) };
  });
  const payables = classes.flatMap((value) => {
    const { contingent, serviceFee } = lots?.takeOn({ ...value, unitNav: format(unitNav) }, BENCHMARK_LEVEL) ?? {};
    const owed = (amount: Decimal | undefined, fields: { account: string; class?: string; detail?: string }) =>
      amount ? [{ ...fields, amount: money(amount) }] : [];
    return [
      ...owed(contingent, { account: ACCOUNT.managementFeePayable, detail: CONTINGENT }),
      ...owed(serviceFee, { account: ACCOUNT.salesServiceFeePayable, class: value.class }),
    ];
  });

  const inBank =
    sum(classes, ({ netAssets }) => decimal(netAssets)) +
    sum(payables, ({ amount }) => decimal(amount)) -
    sum([...positions, ...others], ({ value }) => decimal(value));
  const cash = [{ account: scenario.account('1002'), balance: money(inBank) }, ...others];
  const { fund, date } = day;
  return { id: 'take-on', type: 'fund.opened', fund, date, cash, positions, classes, ...(lots && { payables }) };
}
