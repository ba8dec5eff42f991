import type { StatedMovement, StatedTrade, TradesStatement } from '../../../contracts/files/statements';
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
import { quoted } from '../../base/input-error';
import { purposeOf } from '../reading/purpose';
import { invalidAt } from '../reading/refusals';
import { sourceOf } from '../table/sheet';
import { signedByWords, twoColumnCash } from './direction';
import { feesOf } from './fees';
import type { List } from './list';
import { namesNoTrade, type StatedSide, statedSideOf } from './side';

// An average price is rounded, so it misses the gross value by a little.
const PRICE_SLACK = decimal('0.005');

interface Row {
  row: number;
  stated: StatedSide;
  security: string | undefined;
  quantity: Decimal | undefined;
  price: Decimal | undefined;
  gross: Decimal | undefined;
  net: Decimal | undefined;
}

export function readTrades(list: List, records: number[]): TradesStatement {
  const twoColumns = twoColumnCash(list, records);
  const rows = records.map((row): Row => {
    const security = list.security(row);
    return {
      row,
      security,
      stated: statedSideOf(list, row, security),
      quantity: list.amount(row, 'quantity'),
      price: list.figures.exact(row, list.columns.price),
      gross: list.amount(row, 'amount'),
      net: list.amount(row, 'net') ?? twoColumns(row),
    };
  });
  const negative = (figure: 'quantity' | 'net' | 'gross') => rows.some((row) => (row[figure] ?? 0n) < 0n);
  const unsignedCash = !negative('net') && rows.some(({ stated, net }) => stated === 'buy' && net);
  const signs = { quantity: negative('quantity'), net: negative('net') };
  const signedGross = negative('gross');
  const accounts = new Set(records.map((row) => list.account(row)));
  const statement: TradesStatement = {
    kind: 'trades',
    source: sourceOf(list.sheet, list.section.header),
    account: accounts.size === 1 ? [...accounts][0] : undefined,
    trades: [],
    movements: [],
    others: [],
  };
  for (const row of rows) {
    const side = sideOf(list, row, signs);
    if (side) statement.trades.push(tradeOf(list, row, side));
    else {
      const amount = row.net ?? row.gross ?? 0n;
      const unsigned = amount > 0n && (row.net === undefined ? !signedGross : unsignedCash);
      const signed = unsigned ? signedByWords(list, row.row, amount, wordsOf(list, row.row)) : amount;
      const movement = movementOf(list, row, signed);
      (amount === 0n ? statement.others : statement.movements).push(movement);
      if (amount === 0n) {
        list.notes.info(
          'row-no-cash',
          `${list.place(row.row)} is no trade and moves no cash: ${quoted(movement.narrative)}`,
        );
      }
    }
  }
  return statement;
}

const wordsOf = (list: List, row: number): string =>
  [...new Set((['business', 'side', 'narrative'] as const).flatMap((field) => list.text(row, field) ?? []))].join(' ');

/** The side of a row that is a trade. */
function sideOf(list: List, found: Row, signs: { quantity: boolean; net: boolean }): StatedTrade['side'] | undefined {
  const { row, stated, security, quantity, price, gross, net } = found;
  if (stated === 'other') return undefined;
  if (stated === 'buy' || stated === 'sell') {
    if (!security) throw invalidAt(list.place(row, 'security'), 'the trade has no security');
    if (quantity === undefined) throw invalidAt(list.place(row, 'quantity'), 'the trade has no quantity');
    if (stated === 'buy' && quantity < 0n)
      throw invalidAt(list.place(row, 'quantity'), 'a buy has a negative quantity');
    // An allotment is paid for on one day and delivered on another, each as a "buy".
    if (quantity === 0n || (gross === 0n && !net)) return undefined;
    const contrary = signs.net && (stated === 'buy' ? (net ?? 0n) > 0n : (net ?? 0n) * -2n > abs(gross ?? 0n));
    if (contrary && namesNoTrade(wordsOf(list, row))) return undefined;
    if (contrary)
      list.notes.warn('trade-cash-contrary', `${list.place(row)}: the cash runs the wrong way for a ${stated}`);
    return stated;
  }
  if (security && quantity && !list.has('price') && !list.has('amount')) {
    throw invalidAt(list.place(row), 'trades need a price or an amount; if these are positions, give --kind holdings');
  }
  if (!security || !quantity || !(price || gross) || (gross === 0n && !net)) return undefined;
  const words = wordsOf(list, row);
  if (stated === 'unknown' && net !== undefined && /\p{Script=Han}{2}/u.test(words)) {
    list.notes.warn(
      'business-unknown',
      `${list.place(row)}: ${quoted(words)} is no buy or sale, so only its cash is read`,
    );
    return undefined;
  }
  if (stated === 'nothing' && signs.net && net) return net < 0n ? 'buy' : 'sell';
  if (stated === 'nothing' && signs.quantity && !list.has('side')) return quantity < 0n ? 'sell' : 'buy';
  const cause = stated === 'nothing' ? 'nothing says' : `${quoted(words)} does not say`;
  throw invalidAt(
    list.place(row, 'side'),
    `${cause} if this is a buy or a sale; name the column or the words in a --mapping`,
  );
}

function tradeOf(list: List, found: Row, side: StatedTrade['side']): StatedTrade {
  const { row } = found;
  const quantity = abs(found.quantity ?? 0n);
  if (found.gross === undefined && found.price === undefined) {
    throw invalidAt(list.place(row, 'price'), 'the trade has neither a price nor an amount');
  }
  if ((found.price ?? 0n) < 0n) throw invalidAt(list.place(row, 'price'), 'the price is negative');
  const product = multiply(quantity, found.price ?? 0n);
  const gross = found.gross ? abs(found.gross) : product;
  if (found.price && !withinShare(gross - product, PRICE_SLACK, gross) && abs(gross - product) > decimal('0.01')) {
    list.notes.warn(
      'trade-value-differs',
      `${list.place(row)}: the amount is ${money(gross)}, but quantity × price is ${money(product)}`,
    );
  }
  const net = found.net ? (side === 'buy' ? -abs(found.net) : found.net) : undefined;
  const principal = gross + abs(list.amount(row, 'interest') ?? 0n);
  const implied = net === undefined ? undefined : side === 'buy' ? -net - principal : principal - net;
  const date = list.date(row);
  return {
    date,
    security: found.security ?? '',
    side,
    quantity: format(quantity),
    price: format(found.price || divide(gross, quantity, 8)),
    amount: money(gross),
    fees: money(feesOf(list, row, gross, implied)),
    net: net === undefined ? undefined : money(net),
    name: list.text(row, 'name'),
    ref: list.ref(row, 'ref'),
    orderRef: list.ref(row, 'orderRef'),
    settleDate: list.hasOwnDate(row) ? list.settleDate(row) : undefined,
    account: list.account(row),
    currency: list.currency(row),
    row: row + 1,
  };
}

function movementOf(list: List, { row, security, quantity }: Row, amount: Decimal): StatedMovement {
  const words = wordsOf(list, row);
  return {
    date: list.date(row),
    amount: money(amount),
    ref: list.ref(row, 'ref'),
    narrative: [words, list.text(row, 'name')].filter(Boolean).join(' ') || undefined,
    // Subscribing for a security is not a subscription to the fund.
    purpose: security ? undefined : purposeOf(words),
    account: list.account(row),
    currency: list.currency(row),
    security,
    quantity: quantity ? format(quantity) : undefined,
    row: row + 1,
  };
}
