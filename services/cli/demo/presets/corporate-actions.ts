import type { ActionAnnounced } from '../../../../contracts/events/events';
import type { Instrument } from '../../../../contracts/events/instruments';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { decimal, format, integer, mulDiv, multiply, ONE } from '../../../../shared/accounting/decimal/decimal';
import { basisPoints } from '../model/amounts';
import { ISSUE, inventShare, shareQuote } from './equities';
import { lotsOf } from './recurring-holding';
import type { Scenario } from './scenario';

type Action = Pick<ActionAnnounced, 'kind' | 'perShare' | 'currency' | 'payDate' | 'into'>;

const EQUITIES = ['share', 'depositary-receipt', 'fund'];

/** Dividends, bonus shares, splits and rights issues. Each moves the price on its ex-date. */
export function announceActions(scenario: Scenario): void {
  const { market, random } = scenario;
  const announce = ({ security }: Instrument, action: Action) =>
    scenario.day.record([{ type: 'action.announced', ref: scenario.day.name('A'), security, ...action }]);
  const held = () =>
    scenario.day.before.positions.flatMap(({ security, kind = '' }) => {
      const listed = EQUITIES.includes(kind) && market.quotes.get(security)?.source;
      return (listed && market.instruments.get(security)) || [];
    });
  /** Splits and bonus issues go to the dearest share, so that no price falls towards zero. */
  const dearest = (among: Instrument[]) =>
    among.reduce<Instrument | undefined>(
      (best, each) => (best && market.priceOf(best.security) >= market.priceOf(each.security) ? best : each),
      undefined,
    );

  scenario.every(4, 2, (round) => {
    // Every other round picks a holding outside the core, because only those pay foreign or taxed dividends.
    const others = held().filter((each) => !scenario.core.includes(each));
    const among = round % 2 === 0 && others.length > 0 ? others : held();
    if (among.length === 0) return;
    const payer = random.pick(among);
    const price = market.priceOf(payer.security);
    const perShare = mulDiv(price, BigInt(random.between(50, 250)), 10_000n, 4);
    // Stock Connect pays in yuan what was declared in Hong Kong dollars.
    const paid = payer.tags?.includes('stock-connect')
      ? { currency: scenario.terms.currency, perShare: format(multiply(perShare, market.rateOf(payer.currency), 6)) }
      : { perShare: format(perShare) };
    announce(payer, { kind: 'cash-dividend', ...paid, payDate: scenario.workingDay(random.between(0, 8)) });
    market.reprice(payer.security, price - perShare, price);
  });

  for (const [kind, first, perShare, after] of [
    ['bonus', 3, '0.3', '1.3'],
    ['split', 7, '2', '2'],
  ] as const) {
    scenario.every(32, first, () => {
      const issuer = dearest(held());
      if (!issuer) return;
      announce(issuer, { kind, perShare });
      market.reprice(issuer.security, ONE, decimal(after));
    });
  }

  if (!scenario.allows('right')) return;
  scenario.every(48, 5, (round) => {
    const share = random.pick(scenario.core);
    const { security: underlying, issuer, currency } = share;
    const [price, perShare] = [market.priceOf(underlying), decimal('0.1')];
    const strike = basisPoints(price, 8000);
    const maturity = scenario.workingDay(6);
    const right = scenario.define({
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
    // Every third rights issue is left to lapse.
    if (round % 3 === 2) return;
    scenario.later(3, () => {
      const quantity = scenario.held(right.security);
      if (quantity === 0n) return;
      scenario.trade(right, { side: 'sell', quantity, price: 0n, lag: 0 });
      scenario.trade(share, { side: 'buy', quantity, price: strike, lag: 0 });
    });
  });
}

/** An allotment is valued at cost until the share lists, then at its price. After the lock-up it becomes that share. */
export function takeAllotments(scenario: Scenario): void {
  if (scenario.profile.core !== 'share') return;
  scenario.every(40, 2, () => {
    const quote = { ...shareQuote(scenario), source: undefined as ReturnType<typeof shareQuote>['source'] };
    const listed = inventShare(scenario, { name: 'New share' }, quote);
    const { security, ...company } = listed;
    const lockedUntil = addDays(scenario.day.date, 30);
    const locked = scenario.define({ ...company, name: 'Locked allotment', pricedAs: security, lockedUntil });
    scenario.trade(locked, { side: 'buy', quantity: lotsOf(scenario, listed, 15, 100), price: quote.price, lag: 0 });
    scenario.later(3, () => {
      quote.source = 'close';
      scenario.market.reprice(security, integer(5), integer(4));
    });
    const sell = () => {
      const quantity = scenario.held(security);
      if (quantity === 0n) return scenario.market.quotes.delete(security);
      scenario.trade(listed, { side: 'sell', quantity, price: quote.price, lag: 1, costs: 8 });
      return scenario.later(1, sell);
    };
    scenario.later(28, sell);
  });
}
