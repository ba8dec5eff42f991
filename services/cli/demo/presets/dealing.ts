import type { ClassValue } from '../../../../contracts/books/closed-day';
import type { UnitsConfirmed } from '../../../../contracts/events/events';
import type { LotFigures } from '../../../../contracts/events/lots';
import { decimal, divide, money, multiply } from '../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../shared/base/collections';
import { basisPoints } from '../model/amounts';
import type { Lots } from './lots';
import type { Scenario } from './scenario';

/** A redemption fee of 0.5%, of which the fund keeps a quarter. */
const FEE_POINTS = 50;

/** The registrar confirms the last trading day's subscriptions, redemptions and conversions, at that day's NAV. */
export function dealInUnits(scenario: Scenario, lots: Lots | undefined): void {
  const { random, terms } = scenario;
  const confirm = (value: ClassValue, kind: UnitsConfirmed['kind'], converts: boolean) => {
    const { day } = scenario;
    const dealDate = must(scenario.lastTradingClose, 'a NAV').date;
    const lag = (converts ? terms.registrar?.conversionDays : undefined) ?? terms.registrar?.[`${kind}Days`] ?? 2;
    const common = {
      type: 'units.confirmed',
      ref: day.name('R'),
      class: value.class,
      kind,
      dealDate,
      settleDate: scenario.workingDay(lag, dealDate),
      ...(converts && { via: 'conversion' as const }),
    } as const;
    const nav = decimal(value.unitNav);
    const wanted = basisPoints(decimal(value.units), random.between(2, 20));
    if (kind === 'subscription') {
      const amount = multiply(wanted, nav, 0);
      const units = divide(amount, nav);
      lots?.subscribe(value.class, units, dealDate);
      return day.record([{ ...common, units: money(units), amount: money(amount) }]);
    }
    const { units, ...byLot } = lots?.redeem(value.class, wanted, dealDate) ?? { units: wanted };
    if (units === 0n) return undefined;
    const figure = (name: keyof LotFigures) => decimal((byLot as LotFigures)[name] ?? '0');
    const gross = multiply(units, nav);
    const fee = basisPoints(gross, FEE_POINTS);
    const fundFee = basisPoints(fee, 2500);
    const amount = gross - fee - figure('excessFee') + figure('contingentRefund') + figure('serviceFeeRefund');
    const fees = { fundFee: money(fundFee), agentFee: money(fee - fundFee) };
    return day.record([{ ...common, units: money(units), amount: money(amount), ...fees, ...byLot }]);
  };

  scenario.every(1, 0, (round) => {
    for (const value of must(scenario.lastTradingClose, 'a NAV').classes) {
      for (const kind of ['subscription', 'redemption'] as const) {
        if (!random.oneIn(3)) confirm(value, kind, false);
        if (round % 12 === (kind === 'subscription' ? 3 : 8)) confirm(value, kind, true);
      }
    }
  });
}
