import type { StatedMovement, StatedTrade, TradesStatement } from '../../../contracts/files/statements';
import { abs, type Decimal, decimal, divide, format, money } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { purposeOf } from '../reading/purpose';
import { invalidAt } from '../reading/refusals';
import { sourceOf } from '../table/sheet';
import { cashOfSides, twoColumns } from './debits';
import { signedByWords } from './direction';
import { feesOf } from './fees';
import type { List } from './list';
import { natureOf, PURPOSE_OF, repoOf } from './natures';
import { endsOf } from './running-balance';
import { namesNoTrade, type StatedSide, statedSideOf } from './side';
import { grossOf } from './trade-value';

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
  const inTwo = cashOfSides(list, records, twoColumns(list));
  const rows = records.map((row): Row => {
    const security = list.security(row);
    return {
      row,
      security,
      stated: statedSideOf(list, row, security),
      quantity: list.amount(row, 'quantity'),
      price: list.figures.exact(row, list.columns.price),
      gross: list.amount(row, 'amount'),
      net: list.amount(row, 'net') ?? inTwo(row),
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
  const rowsOfCash = () =>
    [
      ...statement.trades.map((trade) => ({ ...trade, amount: cashOfTrade(trade) })),
      ...statement.movements,
      ...statement.others,
    ].map(({ row, date, amount }) => ({ row: row - 1, date, cash: decimal(amount) }));
  return list.has('balance') ? { ...statement, ...endsOf(list, rowsOfCash()) } : statement;
}

/** The cash of a trade: what the file states, else what its figures make. Positive is money in. */
export function cashOfTrade({ net, side, amount, fees, accruedInterest = '0' }: StatedTrade): string {
  const value = decimal(amount) + decimal(accruedInterest);
  return net ?? money((side === 'buy' ? -value : value) - decimal(fees));
}

const WORDS = ['business', 'side', 'narrative'] as const;

const wordsOf = (list: List, row: number): string =>
  [...new Set(WORDS.flatMap((field) => list.text(row, field) ?? []))].join(' ');

/** The side of a row that is a trade. */
function sideOf(list: List, found: Row, signs: { quantity: boolean; net: boolean }): StatedTrade['side'] | undefined {
  const { row, stated, security, quantity, price, gross, net } = found;
  if (stated === 'other') return undefined;
  if (stated === 'buy' || stated === 'sell') {
    // Some brokers call a fee or a transfer a buy of nothing.
    if (!security && !quantity && !price) return undefined;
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
  const { gross, ...factors } = grossOf(list, found);
  const net = found.net ? (side === 'buy' ? -abs(found.net) : found.net) : undefined;
  const interest = abs(list.amount(row, 'interest') ?? 0n);
  const principal = gross + interest;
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
    accruedInterest: interest ? money(interest) : undefined,
    ...factors,
    name: list.text(row, 'name'),
    ref: list.ref(row, 'ref'),
    orderRef: list.ref(row, 'orderRef'),
    settleDate: list.hasOwnDate(row) ? list.settleDate(row) : undefined,
    account: list.account(row),
    currency: list.currency(row),
    row: row + 1,
  };
}

function movementOf(list: List, { row, security, quantity, gross, price }: Row, amount: Decimal): StatedMovement {
  const words = wordsOf(list, row);
  // A security may be called 红利ETF, which says nothing of the row.
  const name = list.text(row, 'name') ?? '';
  const texts = WORDS.flatMap((field) => list.text(row, field) ?? []).map((text) =>
    security && name.length > 1 && text !== list.text(row, 'business') ? text.replace(name, '') : text,
  );
  const nature = amount === 0n ? undefined : natureOf(texts, security, amount);
  const opens = nature === 'lending' || nature === 'borrowing';
  return {
    date: list.date(row),
    amount: money(amount),
    ref: list.ref(row, 'ref'),
    narrative: [words, list.text(row, 'name')].filter(Boolean).join(' ') || undefined,
    // Subscribing for a security is not a subscription to the fund.
    purpose: nature ? PURPOSE_OF[nature] : security ? undefined : purposeOf(words),
    account: list.account(row),
    currency: list.currency(row),
    security,
    quantity: quantity ? format(quantity) : undefined,
    nature,
    repo: opens ? repoOf(words, amount, gross, price, feesOf(list, row, 0n, undefined)) : undefined,
    row: row + 1,
  };
}
