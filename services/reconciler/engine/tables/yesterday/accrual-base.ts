import type { BookState } from '../../../../../contracts/books/closed-day';
import { addDays, daysBetween } from '../../../../../shared/accounting/calendar/date';
import { ACCOUNT, CASH_CODES, FEE_ACCOUNTS } from '../../../../../shared/accounting/chart/accounts';
import {
  type Decimal,
  decimal,
  format,
  integer,
  money,
  mulDiv,
  ONE,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import { groupBy, indexBy, must } from '../../../../../shared/base/collections';
import type { AccrualBase, KeptAccount } from '../../day/context/day-before';
import { isInterest } from '../gaps/lines';
import type { Leaf } from '../gaps/sheet';

export const FEE_CODES: readonly string[] = Object.values(FEE_ACCOUNTS).map(({ payable }) => payable);

/** Other fees, for which the terms have no rate. All but these accrue in proportion to net assets. */
const OTHER_FEE_CODES: readonly string[] = ['2210', ACCOUNT.otherPayables, ACCOUNT.accruedExpenses];
const FLAT_FEE = /审计|披露|维护|律师|年费/;

const followsNetAssets = ({ code, name }: KeptAccount): boolean =>
  FEE_CODES.includes(code) ||
  (OTHER_FEE_CODES.includes(code) && code !== ACCOUNT.accruedExpenses && !FLAT_FEE.test(name));

export const isCash = ({ code }: KeptAccount): boolean => CASH_CODES.includes(code);

const isKept = (leaf: Leaf): boolean =>
  isInterest(leaf.code) || isCash(leaf) || FEE_CODES.includes(leaf.code) || OTHER_FEE_CODES.includes(leaf.code);

export const accountKey = ({ code, account, name }: KeptAccount): string => `${code}\n${account}\n${name}`;

export const balanceOf = (accounts: readonly KeptAccount[]): Decimal =>
  sum(accounts, ({ balance }) => decimal(balance));

export function accrualBase(netAssets: string, classes: AccrualBase['classes'], leaves: readonly Leaf[]): AccrualBase {
  const accounts = [...groupBy(leaves.filter(isKept), accountKey).values()].map((rows) => {
    const { code, account, name } = must(rows[0], 'a leaf');
    return { code, account, name, balance: money(balanceOf(rows)) };
  });
  return { netAssets, classes: classes.map((item) => ({ class: item.class, netAssets: item.netAssets })), accounts };
}

/** It names the accounts as a book's balance sheet does, without the cost of listing its holdings. */
export function baseOfBook({ netAssets, classes, cash, accounts }: BookState): AccrualBase {
  const accruals = accounts.filter(({ code }) => code === ACCOUNT.interestReceivable || FEE_CODES.includes(code));
  return accrualBase(netAssets, classes, [
    ...cash.map(({ code, account, balance, value = balance }) => ({ code, account, name: account, balance: value })),
    ...accruals.map(({ code, detail, balance }) => ({ code, account: code, name: detail, balance })),
  ]);
}

/** How much an accrual has built up, whether it is owed to the fund or by it. */
export const accruedIn = (accounts: readonly KeptAccount[]): Decimal =>
  sum(accounts, ({ code, balance }) => (code.startsWith('2') ? -decimal(balance) : decimal(balance)));

/** The last day of the latest month that ended from `after` on, if one did before `date`. */
export function monthEndBetween(after: string, date: string): string | undefined {
  const last = addDays(`${date.slice(0, 8)}01`, -1);
  return last >= after ? last : undefined;
}

/** Adds what only two days together show: each accrual's pace, and what each fee stood at when a month ended. */
export function withHistory(today: AccrualBase, before: AccrualBase, after: string, date: string): AccrualBase {
  const earlier = indexBy(before.accounts, accountKey);
  const days = integer(daysBetween(after, date));
  const monthEnd = monthEndBetween(after, date);
  const accounts = today.accounts.map((account): KeptAccount => {
    const was = earlier.get(accountKey(account));
    if (!was || isCash(account)) return account;
    const rise = accruedIn([account]) - accruedIn([was]);
    if (!followsNetAssets(account))
      return rise < 0n ? account : { ...account, pace: format(mulDiv(rise, ONE, days, 4)) };
    const growth = mulDiv(decimal(today.netAssets), ONE, decimal(before.netAssets) || ONE, 12);
    const pace = rise < 0n ? undefined : format(mulDiv(rise, growth, days, 4));
    if (!monthEnd) return { ...account, pace, monthEnd: was.monthEnd, quarterEnd: was.quarterEnd };
    const inOldMonth = integer(daysBetween(after, monthEnd));
    const known = rise >= 0n || inOldMonth === 0n;
    const stood = known ? money(accruedIn([was]) + mulDiv(rise, inOldMonth, days)) : undefined;
    const endsQuarter = Number(monthEnd.slice(5, 7)) % 3 === 0;
    return { ...account, pace, monthEnd: stood, quarterEnd: endsQuarter ? stood : was.quarterEnd };
  });
  return { ...today, accounts };
}
