import type { CashStatement, StatedMovement } from '../../../contracts/files/statements';
import { type Decimal, money } from '../../accounting/decimal/decimal';
import { groupBy, must } from '../../base/collections';
import { quoted } from '../../base/input-error';
import { withBalanceCheck } from '../reading/cash-proof';
import { purposeOf } from '../reading/purpose';
import { invalidAt } from '../reading/refusals';
import { placeOf, sourceOf, textAt } from '../table/sheet';
import { cashOfSides, type Sides, twoColumns } from './debits';
import { businessSign, markedSign, soundsLikePayment } from './direction';
import type { List } from './list';

const OPENING = /^(期初|上期|上日|昨日|年初)(余额|结余|结存)|^承前|^opening( balance)?$|brought forward|^balance b\/f/i;
const CLOSING = /^(期末|本期|本日)(余额|结余|结存)|^closing( balance)?$|carried forward|^balance c\/f/i;

interface Entry {
  row: number;
  date: string;
  amount: Decimal;
  balance: Decimal | undefined;
}

/** One statement for each account and currency in the list. */
export function readCash(list: List, records: number[]): CashStatement[] {
  const says = (row: number, pattern: RegExp) => list.sheet.rows[row]?.some((cell) => pattern.test(String(cell)));
  const isEnd = (row: number) => says(row, OPENING) || says(row, CLOSING);
  const direction = directionColumn(list, records);
  const inTwo = twoColumns(list);
  const signed = records.some((row) => (list.amount(row, 'net') ?? list.amount(row, 'amount') ?? 0n) < 0n);
  const cashOf = cashOfSides(list, records, (row) => inTwo(row) ?? oneColumn(list, row, { direction, signed, isEnd }));
  if (!signed && direction === undefined && !list.has('moneyOut') && !list.has('balance'))
    checkUnsigned(list, records, cashOf);
  const keyOf = (row: number) => JSON.stringify([list.account(row), list.currency(row)]);
  // A row that states a balance often leaves the account blank.
  const single = new Set(records.filter((row) => !isEnd(row)).map(keyOf)).size <= 1;
  const groups = single ? [records] : [...groupBy(records, keyOf).values()];
  return groups.map((rows) => {
    const stated = (row: number | undefined) =>
      row === undefined ? undefined : (list.amount(row, 'balance') ?? cashOf(row));
    const entries = inOrder(
      rows
        .filter((row) => !isEnd(row))
        .map((row) => {
          const amount = cashOf(row);
          if (amount === undefined) throw invalidAt(list.place(row, 'amount'), 'the movement has no amount');
          return { row, date: list.date(row), amount, balance: list.amount(row, 'balance') };
        }),
      list,
    );
    const [first, last] = [entries[0], entries.at(-1)];
    const opening =
      stated(rows.find((row) => says(row, OPENING))) ??
      (first?.balance === undefined ? undefined : first.balance - first.amount);
    const closing = stated(rows.findLast((row) => says(row, CLOSING))) ?? last?.balance;
    const sample = first?.row ?? rows[0] ?? -1;
    return withBalanceCheck({
      kind: 'cash',
      source: sourceOf(list.sheet, list.section.header),
      account: list.account(sample) ?? null,
      currency: list.currency(sample) ?? null,
      opening: opening === undefined ? null : money(opening),
      closing: closing === undefined ? null : money(closing),
      openingDate: first?.date,
      closingDate: last?.date,
      movements: entries.map((entry) => movementOf(list, entry)),
    });
  });
}

/**
 * The column that says which way the money went. It is found by its header, or else because it holds only marks such as
 * CR and DR.
 */
function directionColumn(list: List, rows: number[]): number | undefined {
  const { direction, side, labels } = list.columns;
  if (direction !== undefined || list.options.mapping) return direction;
  const marks = (column: number) =>
    rows.map((row) => textAt(list.sheet, row, column)).filter((text) => text.length > 0 && text !== '-');
  const found = [...labels.keys()].find((column) => {
    const texts = column === list.columns.account ? [] : marks(column);
    return texts.length * 2 > rows.length && texts.every((text) => markedSign(list, text));
  });
  return found ?? (list.has('net') ? undefined : side);
}

/** With no sign, mark or balance, every row is read as money in, which a row's own words may belie. */
function checkUnsigned(list: List, rows: number[], cashOf: (row: number) => Decimal | undefined): void {
  if (rows.some((row) => (cashOf(row) ?? 0n) < 0n)) return;
  const odd = rows.find((row) => soundsLikePayment(`${list.text(row, 'business')} ${list.text(row, 'narrative')}`));
  if (odd === undefined) return;
  const cause = 'sounds like a payment, but nothing says which way any row went, so all are read as money in';
  list.notes.warn('direction-unstated', `${list.place(odd)} ${cause}; see --mapping`);
}

interface Marks {
  direction: number | undefined;
  /** Some amount of the list is negative. */
  signed: boolean;
  isEnd: (row: number) => boolean | undefined;
}

function oneColumn(list: List, row: number, { direction, signed, isEnd }: Marks): ReturnType<Sides> {
  const amount = list.amount(row, 'net') ?? list.amount(row, 'amount');
  if (amount === undefined) return undefined;
  const mark = direction === undefined ? (list.text(row, 'business') ?? '') : textAt(list.sheet, row, direction);
  // The name of a business is no debit mark, so a minus sign beside it is the amount's own.
  const sign =
    direction === undefined && amount < 0n
      ? undefined
      : (markedSign(list, mark) ?? (signed ? undefined : businessSign(mark)));
  if (sign === -1n) return { credit: 0n, debit: amount };
  if (sign || amount <= 0n || direction === undefined || isEnd(row)) return { credit: amount, debit: 0n };
  throw invalidAt(
    placeOf(list.sheet, row, direction),
    `${quoted(mark)} does not say if money came in or went out; see --mapping`,
  );
}

/** The first entry whose balance does not follow from the one before. */
function firstBreak(entries: Entry[]): Entry | undefined {
  let running: Decimal | undefined;
  return entries.find(({ amount, balance }) => {
    const expected = running === undefined ? undefined : running + amount;
    running = balance ?? expected;
    return expected !== undefined && balance !== undefined && balance !== expected;
  });
}

/** Puts the entries oldest first. The running balance shows the list's order, and whether a debit is money out. */
function inOrder(entries: Entry[], list: List): Entry[] {
  if (entries.length < 2) return entries;
  const newestFirst = must(entries[0], 'an entry').date > must(entries.at(-1), 'an entry').date;
  const sameDay = entries.every(({ date }) => date === entries[0]?.date);
  const likely = newestFirst ? entries.toReversed() : entries;
  const orders = sameDay ? [likely, likely.toReversed()] : [likely];
  const proven = orders.find((order) => !firstBreak(order));
  if (proven) return proven;
  const twoSided = list.has('moneyIn') || list.has('direction');
  const mirrored = orders.map((order) => order.map((entry) => ({ ...entry, amount: -entry.amount })));
  const ledger = twoSided ? mirrored.find((order) => !firstBreak(order)) : undefined;
  if (ledger) list.notes.info('debit-is-in', 'the running balance shows that a debit is money in, as in a ledger');
  else
    list.notes.warn(
      'balance-breaks',
      `${list.place(firstBreak(likely)?.row ?? 0, 'balance')} does not follow from the row before`,
    );
  return ledger ?? likely;
}

function movementOf(list: List, { row, date, amount }: Entry): StatedMovement {
  const narrative = [list.text(row, 'business'), list.text(row, 'narrative')].filter(Boolean).join(' ') || undefined;
  return {
    date,
    amount: money(amount),
    valueDate: list.settleDate(row),
    ref: list.ref(row, 'ref'),
    narrative,
    purpose: purposeOf(list.text(row, 'business')) ?? purposeOf(narrative),
    row: row + 1,
  };
}
