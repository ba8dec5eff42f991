import { addDays, addMonths } from '../../../../shared/accounting/calendar/date';
import { decimal, divide, integer, money } from '../../../../shared/accounting/decimal/decimal';
import { DEALER, inventBond } from './bonds';
import type { Desk } from './desk';
import { lotsOf } from './sleeve';

/** A bond gets into trouble and is set aside. It pays a coupon, is sold in two parts, and its holders are paid. */
export function setAside(desk: Desk): void {
  if (!desk.profile.sidePocket) return;
  desk.every(130, 1, (round) => {
    const pocket = `Pocket ${round + 1}`;
    const maturity = addMonths(addDays(desk.day.date, 25), 24);
    const bond = inventBond(desk, { name: 'Distressed bond', maturity, tags: ['illiquid'] });
    const { security } = bond;
    const deal = (side: 'buy' | 'sell', quantity: bigint) =>
      desk.trade(bond, {
        side,
        quantity,
        price: desk.market.priceOf(security),
        lag: 1,
        costs: 1,
        counterparty: DEALER,
      });
    const payOut = () => {
      const realised = desk.day.before.pockets?.find((each) => each.pocket === pocket)?.realised ?? '0';
      const paid = { pocket, amount: money(decimal(realised)), settleDate: desk.workingDay(2) };
      if (decimal(realised) > 0n) desk.day.record([{ type: 'pocket.paid', ref: desk.day.name('S'), ...paid }]);
    };

    deal('buy', lotsOf(desk, bond, 30, 100));
    desk.later(5, () => desk.day.record([{ type: 'pocket.opened', ref: desk.day.name('S'), pocket, security }]));
    desk.later(6, () => {
      const price = integer(60);
      desk.market.quotes.set(security, { price, anchor: () => price, source: 'technique', places: 4, swing: 100 });
    });
    desk.later(30, () => deal('sell', divide(desk.held(security), integer(2), 0)));
    desk.later(33, payOut);
    desk.later(60, () => deal('sell', desk.held(security)));
    desk.later(63, () => {
      payOut();
      desk.market.quotes.delete(security);
    });
  });
}
