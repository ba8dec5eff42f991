import type { StatedTrade } from '../../../contracts/files/statements';
import {
  abs,
  type Decimal,
  decimal,
  divide,
  format,
  money,
  multiply,
  withinShare,
} from '../../accounting/decimal/decimal';
import { CONTRACT } from './headers';
import type { List } from './list';

// An average price is rounded, so it misses the gross value by a little.
const PRICE_SLACK = decimal('0.005');
const FEN = decimal('0.01');
/** Yuan for a Hong Kong dollar, since Stock Connect began and with room to spare. */
const HKD = { least: decimal('0.7'), most: decimal('0.99') };
const RATE_IN_WORDS = /汇率[:= ]*(\d\.\d+)/;

interface Figures {
  row: number;
  security: string | undefined;
  quantity: Decimal | undefined;
  price: Decimal | undefined;
  gross: Decimal | undefined;
  net: Decimal | undefined;
}

/** A trade's gross value in the currency of its cash, and whatever makes that differ from quantity × price. */
export function grossOf(
  list: List,
  found: Figures,
): { gross: Decimal } & Pick<StatedTrade, 'multiplier' | 'settlementRate'> {
  const { row, security = '', price, net } = found;
  const product = multiply(abs(found.quantity ?? 0n), price ?? 0n);
  const gross = found.gross ? abs(found.gross) : product;
  const near = (value: Decimal, other: Decimal) =>
    withinShare(value - other, PRICE_SLACK, value) || abs(value - other) <= FEN;
  const connect = security.endsWith('.HK') && list.currency(row) !== 'HKD';
  const rate = connect ? statedRate(list, row) : undefined;
  const contracts = CONTRACT.test(list.columns.labels[list.columns.security ?? -1] ?? '');
  if (!product || near(gross, product)) {
    // Some brokers leave the value in HKD too, and give only the cash in yuan.
    const converted = rate && net && abs(abs(net) - multiply(gross, rate)) < abs(abs(net) - gross);
    return converted ? { gross: multiply(gross, rate), settlementRate: format(rate) } : { gross };
  }
  const ratio = divide(gross, product, 8);
  if (connect && (rate ? near(gross, multiply(product, rate)) : ratio > HKD.least && ratio < HKD.most))
    return { gross, settlementRate: format(rate ?? ratio) };
  const multiplier = divide(gross, product, 0);
  if (contracts && abs(gross - multiply(product, multiplier)) <= multiply(multiplier, FEN))
    return { gross, multiplier: format(multiplier) };
  list.notes.warn(
    'trade-value-differs',
    `${list.place(row)}: the amount is ${money(gross)}, but quantity × price is ${money(product)}`,
  );
  return { gross };
}

function statedRate(list: List, row: number): Decimal | undefined {
  const written = list.text(row, 'rate') ?? RATE_IN_WORDS.exec(list.text(row, 'narrative') ?? '')?.[1];
  const rate = list.figures.of(written ?? '');
  return rate && rate > HKD.least && rate < HKD.most ? rate : undefined;
}
