import type { Missing } from '../../../../../../contracts/duties/limit-results';
import type { Measure } from '../../../../../../contracts/terms/limits';
import { abs, type Decimal, decimal, multiply } from '../../../../../../shared/accounting/decimal/decimal';
import { sizeOf } from '../../../../../../shared/accounting/instruments/kinds/module';
import { moduleOf } from '../../../../../../shared/accounting/instruments/modules';
import type { Deal, Holding, Portfolio } from './portfolio';
import { lacking, withField } from './select';

const net = ({ position }: Holding): Decimal => decimal(position.marketValue) + decimal(position.interest ?? '0');
const priced = (holding: Holding, amount: Decimal): Decimal | Missing =>
  holding.unpriced ? { what: 'price', of: holding.security } : amount;

/** What a holding counts for, in the fund's currency. */
export const MEASURES: Record<Measure, (holding: Holding, portfolio: Portfolio) => Decimal | Missing> = {
  // A kind that may be held short counts by its absolute value. Any other kind is negative only when oversold.
  value: (holding) => priced(holding, moduleOf(holding.kind).direction === 'long' ? net(holding) : abs(net(holding))),
  net: (holding) => priced(holding, net(holding)),
  premium: ({ position }) => abs(decimal(position.cost)),
  margin(holding) {
    const module = moduleOf(holding.kind);
    if (!module.offset && !(module.margin && holding.quantity < 0n)) return 0n;
    const { margin } = holding.position;
    return margin === undefined ? lacking(holding, 'marginRate') : decimal(margin);
  },
  notional(holding, { convert }) {
    const { instrument, quantity, currency } = holding;
    if (!instrument || !moduleOf(holding.kind).notionalAtStrike) return priced(holding, abs(net(holding)));
    const size = sizeOf(instrument, abs(quantity));
    return withField(holding, 'strike', (strike) => convert(multiply(size, decimal(strike)), currency));
  },
  collateral: (holding, { convert }) =>
    withField(holding, 'collateralValue', (value) => convert(decimal(value), holding.currency)),
};

export const grossOf = ({ trade, currency }: Deal, { convert }: Portfolio): Decimal =>
  convert(decimal(trade.gross), currency);
