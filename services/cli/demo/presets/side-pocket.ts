import { addDays, addMonths } from '../../../../shared/accounting/calendar/date';
import { decimal, divide, integer, money } from '../../../../shared/accounting/decimal/decimal';
import { DEALER, inventBond } from './bonds';
import { lotsOf } from './recurring-holding';
import type { Scenario } from './scenario';

/** A bond gets into trouble and is set aside. It pays a coupon, is sold in two parts, and its holders are paid. */
export function setAside(scenario: Scenario): void {
  if (!scenario.profile.sidePocket) return;
  scenario.every(130, 1, (round) => {
    const pocket = `Pocket ${round + 1}`;
    const maturity = addMonths(addDays(scenario.day.date, 25), 24);
    const bond = inventBond(scenario, { name: 'Distressed bond', maturity, tags: ['illiquid'] });
    const { security } = bond;
    const deal = (side: 'buy' | 'sell', quantity: bigint) =>
      scenario.trade(bond, {
        side,
        quantity,
        price: scenario.market.priceOf(security),
        lag: 1,
        costs: 1,
        counterparty: DEALER,
      });
    const payOut = () => {
      const realised = scenario.day.before.pockets?.find((each) => each.pocket === pocket)?.realised ?? '0';
      const paid = { pocket, amount: money(decimal(realised)), settleDate: scenario.workingDay(2) };
      if (decimal(realised) > 0n) scenario.day.record([{ type: 'pocket.paid', ref: scenario.day.name('S'), ...paid }]);
    };

    deal('buy', lotsOf(scenario, bond, 30, 100));
    scenario.later(5, () =>
      scenario.day.record([{ type: 'pocket.opened', ref: scenario.day.name('S'), pocket, security }]),
    );
    scenario.later(6, () => {
      const price = integer(60);
      scenario.market.quotes.set(security, { price, anchor: () => price, source: 'technique', places: 4, swing: 100 });
    });
    scenario.later(30, () => deal('sell', divide(scenario.held(security), integer(2), 0)));
    scenario.later(33, payOut);
    scenario.later(60, () => deal('sell', scenario.held(security)));
    scenario.later(63, () => {
      payOut();
      scenario.market.quotes.delete(security);
    });
  });
}
