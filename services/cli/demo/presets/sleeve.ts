import type { Instrument, InstrumentKind } from '../../../../contracts/events/instruments';
import { type Decimal, divide, integer, multiply } from '../../../../shared/accounting/decimal/decimal';
import { sizeOf } from '../../../../shared/accounting/instruments/kinds/module';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import type { Deal, Desk } from './desk';

/** A small holding of one kind, which is opened, dealt in, ended and opened anew. */
export interface Sleeve {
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
  /** The price of every deal, for what is not dealt at its quote. */
  price?: Decimal;
  /** Trading days until it is added to, and then until part is given up. */
  dealAfter?: number;
  /** Trading days until the rest is given up. Without this it is held until it matures. */
  closeAfter?: number;
  more?: () => Partial<Deal>;
}

/** The whole lots that so many basis points of net assets come to, and at least one. */
export function lotsOf(desk: Desk, instrument: Instrument, points: number, lot: number, price?: Decimal): Decimal {
  const each = multiply(sizeOf(instrument, integer(lot)), price ?? desk.market.priceOf(instrument.security), 6);
  const lots = divide(desk.budget(points, instrument.currency), each, 0);
  return (lots > 0n ? lots : integer(1)) * BigInt(lot);
}

export function keepSleeve(desk: Desk, { kind, first, period, invent }: Sleeve): void {
  if (!desk.allows(kind)) return;
  desk.every(period, first, (round) => {
    const { instrument, quantity, price, dealAfter, closeAfter, more, ...terms } = invent(round);
    const { security, maturity = '9999' } = instrument;
    const deal = (change: Decimal) => {
      if (change === 0n || desk.workingDay(terms.lag) >= maturity) return;
      const size =
        change < 0n ? ({ side: 'sell', quantity: -change } as const) : ({ side: 'buy', quantity: change } as const);
      desk.trade(instrument, { ...terms, ...size, price: price ?? desk.market.priceOf(security), ...more?.() });
    };
    deal(quantity);
    if (dealAfter) {
      const third = divide(quantity, integer(3), 0);
      desk.later(dealAfter, () => deal(third));
      desk.later(2 * dealAfter, () => deal(-divide(quantity, integer(2), 0)));
    }
    if (!closeAfter) return;
    desk.later(closeAfter, () => deal(-desk.held(security)));
    // A contract is quoted to its end, whoever holds it.
    if (moduleOf(kind).needsFinalPrice?.(instrument)) return;
    desk.later(closeAfter + 1, () => desk.held(security) === 0n && desk.market.quotes.delete(security));
  });
}
