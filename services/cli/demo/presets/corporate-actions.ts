import type { ActionAnnounced } from '../../../../contracts/events/events';
import type { Instrument } from '../../../../contracts/events/instruments';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { decimal, format, integer, mulDiv, multiply, ONE } from '../../../../shared/accounting/decimal/decimal';
import { basisPoints } from '../plain/fund';
import type { Desk } from './desk';
import { ISSUE, inventShare, shareQuote } from './equities';
import { lotsOf } from './sleeve';

type Action = Pick<ActionAnnounced, 'kind' | 'perShare' | 'currency' | 'payDate' | 'into'>;

const EQUITIES = ['share', 'depositary-receipt', 'fund'];

/** Dividends, bonus shares, splits and rights issues. Each moves the price on its ex-date. */
export function announceActions(desk: Desk): void {
  const { market, random } = desk;
  const announce = ({ security }: Instrument, action: Action) =>
    desk.day.record([{ type: 'action.announced', ref: desk.day.name('A'), security, ...action }]);
  const held = () =>
    desk.day.before.positions.flatMap(({ security, kind = '' }) => {
      const listed = EQUITIES.includes(kind) && market.quotes.get(security)?.source;
      return (listed && market.instruments.get(security)) || [];
    });
  /** The dearest, so that no price dwindles. */
  const dearest = (among: Instrument[]) =>
    among.reduce<Instrument | undefined>(
      (best, each) => (best && market.priceOf(best.security) >= market.priceOf(each.security) ? best : each),
      undefined,
    );

  desk.every(4, 2, (round) => {
    // The few holdings beside the core get their turn, as theirs are the foreign and the taxed dividends.
    const others = held().filter((each) => !desk.core.includes(each));
    const among = round % 2 === 0 && others.length > 0 ? others : held();
    if (among.length === 0) return;
    const payer = random.pick(among);
    const price = market.priceOf(payer.security);
    const perShare = mulDiv(price, BigInt(random.between(50, 250)), 10_000n, 4);
    // Stock Connect pays in yuan what was declared in Hong Kong dollars.
    const paid = payer.tags?.includes('stock-connect')
      ? { currency: desk.terms.currency, perShare: format(multiply(perShare, market.rateOf(payer.currency), 6)) }
      : { perShare: format(perShare) };
    announce(payer, { kind: 'cash-dividend', ...paid, payDate: desk.workingDay(random.between(0, 8)) });
    market.reprice(payer.security, price - perShare, price);
  });

  for (const [kind, first, perShare, after] of [
    ['bonus', 3, '0.3', '1.3'],
    ['split', 7, '2', '2'],
  ] as const) {
    desk.every(32, first, () => {
      const issuer = dearest(held());
      if (!issuer) return;
      announce(issuer, { kind, perShare });
      market.reprice(issuer.security, ONE, decimal(after));
    });
  }

  if (!desk.allows('right')) return;
  desk.every(48, 5, (round) => {
    const share = random.pick(desk.core);
    const { security: underlying, issuer, currency } = share;
    const [price, perShare] = [market.priceOf(underlying), decimal('0.1')];
    const strike = basisPoints(price, 8000);
    const maturity = desk.workingDay(6);
    const right = desk.define({
      kind: 'right',
      name: 'Right',
      currency,
      issuer,
      underlying,
      strike: format(strike),
      maturity,
      ...ISSUE,
    });
    announce(share, { kind: 'rights', perShare: format(perShare), into: right.security });
    market.reprice(underlying, price + multiply(strike, perShare), multiply(price, ONE + perShare, 6));
    // Every third is left to lapse.
    if (round % 3 === 2) return;
    desk.later(3, () => {
      const quantity = desk.held(right.security);
      if (quantity === 0n) return;
      desk.trade(right, { side: 'sell', quantity, price: 0n, lag: 0 });
      desk.trade(share, { side: 'buy', quantity, price: strike, lag: 0 });
    });
  });
}

/** An allotment stands at cost until the share lists, then at the listed price, and joins that line once it is free. */
export function takeAllotments(desk: Desk): void {
  if (desk.profile.core !== 'share') return;
  desk.every(40, 2, () => {
    const quote = { ...shareQuote(desk), source: undefined as ReturnType<typeof shareQuote>['source'] };
    const listed = inventShare(desk, { name: 'New share' }, quote);
    const { security, ...company } = listed;
    const lockedUntil = addDays(desk.day.date, 30);
    const locked = desk.define({ ...company, name: 'Locked allotment', pricedAs: security, lockedUntil });
    desk.trade(locked, { side: 'buy', quantity: lotsOf(desk, listed, 15, 100), price: quote.price, lag: 0 });
    desk.later(3, () => {
      quote.source = 'close';
      desk.market.reprice(security, integer(5), integer(4));
    });
    const sell = () => {
      const quantity = desk.held(security);
      if (quantity === 0n) return desk.market.quotes.delete(security);
      desk.trade(listed, { side: 'sell', quantity, price: quote.price, lag: 1, costs: 8 });
      return desk.later(1, sell);
    };
    desk.later(28, sell);
  });
}
