import type { Instrument, InstrumentKind } from '../../../../contracts/events/instruments';
import { type Decimal, divide, integer, multiply } from '../../../../shared/accounting/decimal/decimal';
import { sizeOf } from '../../../../shared/accounting/instruments/kinds/module';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import type { Deal, Scenario } from './scenario';

/** A small holding of one kind. At each interval a new instrument is bought, traded, and sold or held to maturity. */
export interface RecurringHolding {
  kind: InstrumentKind;
  /** The trading day on which the first is opened, and the trading days between one and the next. */
  first: number;
  period: number;
  invent(round: number): Opening;
}

export interface Opening extends Pick<Deal, 'lag' | 'costs' | 'counterparty'> {
  instrument: Instrument;
  /** Below zero, it is opened by a sale. */
  quantity: Decimal;
  /** A fixed price for every trade. Without it, trades are at the quote. */
  price?: Decimal;
  /** Trading days until it is added to, and as many again until part is closed. */
  dealAfter?: number;
  /** Trading days until the rest is closed. Without this it is held until it matures. */
  closeAfter?: number;
  more?: () => Partial<Deal>;
}

/** The whole lots that `points` basis points of net assets come to, and at least one. */
export function lotsOf(
  scenario: Scenario,
  instrument: Instrument,
  points: number,
  lot: number,
  price?: Decimal,
): Decimal {
  const each = multiply(sizeOf(instrument, integer(lot)), price ?? scenario.market.priceOf(instrument.security), 6);
  const lots = divide(scenario.budget(points, instrument.currency), each, 0);
  return (lots > 0n ? lots : integer(1)) * BigInt(lot);
}

export function holdRepeatedly(scenario: Scenario, { kind, first, period, invent }: RecurringHolding): void {
  if (!scenario.allows(kind)) return;
  scenario.every(period, first, (round) => {
    const { instrument, quantity, price, dealAfter, closeAfter, more, ...terms } = invent(round);
    const { security, maturity = '9999' } = instrument;
    const deal = (change: Decimal) => {
      if (change === 0n || scenario.workingDay(terms.lag) >= maturity) return;
      const size =
        change < 0n ? ({ side: 'sell', quantity: -change } as const) : ({ side: 'buy', quantity: change } as const);
      scenario.trade(instrument, { ...terms, ...size, price: price ?? scenario.market.priceOf(security), ...more?.() });
    };
    deal(quantity);
    if (dealAfter) {
      const third = divide(quantity, integer(3), 0);
      scenario.later(dealAfter, () => deal(third));
      scenario.later(2 * dealAfter, () => deal(-divide(quantity, integer(2), 0)));
    }
    if (!closeAfter) return;
    scenario.later(closeAfter, () => deal(-scenario.held(security)));
    // A contract that needs a final price stays quoted until it expires, even after the fund has closed it.
    if (moduleOf(kind).needsFinalPrice?.(instrument)) return;
    scenario.later(closeAfter + 1, () => scenario.held(security) === 0n && scenario.market.quotes.delete(security));
  });
}
