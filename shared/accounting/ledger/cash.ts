import type { AccountBalance, CashBalance } from '../../../contracts/books/closed-day';
import type { Terms } from '../../../contracts/terms/terms';
import { groupBy, must, orderBy } from '../../base/collections';
import { quoted } from '../../base/input-error';
import { CASH_CODES, cashCurrency } from '../chart/accounts';
import { decimal, money, sum } from '../decimal/decimal';
import { Unbookable } from '../events/unbookable';
import { isHoldingAccount } from '../instruments/modules';

export const isCashAccount = (code: string, detail: string): boolean =>
  CASH_CODES.includes(code) && !isHoldingAccount(code, detail);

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
