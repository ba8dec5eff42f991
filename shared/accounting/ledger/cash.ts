import type { AccountBalance, CashBalance } from '../../../contracts/books/closed-day';
import type { Terms } from '../../../contracts/terms/terms';
import { groupBy, must, orderBy } from '../../base/collections';
import { quoted } from '../../base/input-error';
import { ACCOUNT, CASH_CODES, cashCurrency } from '../chart/accounts';
import { decimal, money, sum } from '../decimal/decimal';
import { Unbookable } from '../events/unbookable';
import { isHoldingAccount } from '../instruments/modules';

export const isCashAccount = (code: string, detail: string): boolean =>
  CASH_CODES.includes(code) && !isHoldingAccount(code, detail);

/**
 * Whether trades and payments can be settled from it. Margin is held by others, a term deposit must be called in first,
 * and foreign cash that the book holds only at its value in the fund's currency is not that currency.
 */
export const isAtHand = ({ code, currency, inTable }: Pick<CashBalance, 'code' | 'currency' | 'inTable'>): boolean =>
  code !== ACCOUNT.margin && !inTable?.term && (!inTable?.currency || inTable.currency === currency);

/** Throws if new terms put an account that has a balance into another currency. */
export function checkCashCurrencies(cash: readonly CashBalance[], terms: Terms): void {
  const changed = cash.find(({ account, currency }) => currency !== cashCurrency(account, terms));
  if (!changed) return;
  const held = `${changed.balance} in ${changed.currency ?? terms.currency}`;
  throw new Unbookable(
    'terms',
    `account ${quoted(changed.account)} holds ${held}, but the terms now give it another currency`,
  );
}

/** Each cash account's balance. One that new terms moved to another code has a sub-account under both. */
export function cashBalances(accounts: readonly AccountBalance[]): CashBalance[] {
  const cash = accounts.filter(({ code, detail }) => isCashAccount(code, detail));
  return [...groupBy(cash, ({ detail }) => detail)]
    .map(([account, parts]) => {
      const { code, currency } = must(parts[0], 'a sub-account');
      const value = money(sum(parts, ({ balance }) => decimal(balance)));
      if (!currency) return { account, code, balance: value };
      return { account, code, balance: money(sum(parts, ({ local = '0' }) => decimal(local))), currency, value };
    })
    .sort(orderBy(({ account }) => account));
}
