import { isBalanceSheet } from '../../../../contracts/books/chart';
import type { BookState, Position } from '../../../../contracts/books/closed-day';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import { decimal, format, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { isHoldingAccount, moduleOf } from '../../../../shared/accounting/instruments/modules';
import { isCashAccount } from '../../../../shared/accounting/ledger/cash';
import { groupBy, indexBy, must } from '../../../../shared/base/collections';

/** An account with no sub-accounts under it, and its balance. */
export interface Leaf {
  /** The code in the standard chart. */
  code: string;
  /** The code or name that the table's own chart gives it. */
  account: string;
  name: string;
  balance: string;
  /** Set if it is known to be in a foreign currency. `local` is the balance in that currency. */
  currency?: string | undefined;
  local?: string | undefined;
}

export interface Holding extends Position {
  price?: string | undefined;
  /** The accounts that it is kept in, each with its market value there. */
  parts: Leaf[];
}

/** What a valuation table and a book both show of a day. Holdings and leaves add up to net assets. */
export interface BalanceSheet {
  holdings: Holding[];
  leaves: Leaf[];
}

export function sheetOfTable({ positions, balances }: ValuationStatement): BalanceSheet {
  const holdings = [...groupBy(positions, ({ security }) => security)].map(([security, rows]) => {
    const total = (field: 'quantity' | 'cost' | 'marketValue') => sum(rows, (row) => decimal(row[field]));
    const { price, currency = '', local } = must(rows[0], 'a position');
    return {
      security,
      quantity: format(total('quantity')),
      cost: money(total('cost')),
      marketValue: money(total('marketValue')),
      price: rows.every((row) => row.price === price) ? price : undefined,
      local: local && rows.length === 1 ? { currency, ...local } : undefined,
      parts: rows.map(({ code, account, name, marketValue }) => ({ code, account, name, balance: marketValue })),
    };
  });
  return { holdings, leaves: balances };
}

/** A holding's accrued interest counts in its value. The account that offsets a future's contract value is a leaf. */
export function sheetOfBook({ positions, closes, cash, accounts }: BookState): BalanceSheet {
  const prices = indexBy(closes, ({ security }) => security);
  const others = accounts.filter(
    ({ code, detail }) => isBalanceSheet(code) && !isHoldingAccount(code, detail) && !isCashAccount(code, detail),
  );
  return {
    holdings: positions.map(({ security, quantity, cost, kind, interest = '0', ...held }) => {
      const marketValue = money(decimal(held.marketValue) + decimal(interest));
      const parts = [{ code: moduleOf(kind).code, account: security, name: security, balance: marketValue }];
      return { security, quantity, cost, marketValue, price: prices.get(security)?.price, parts };
    }),
    leaves: [
      ...cash.map(({ code, account, currency, balance: local, value = local }) => ({
        code,
        account,
        name: account,
        balance: value,
        currency,
        local,
      })),
      ...others.map(({ detail, ...held }) => ({ ...held, account: held.code, name: detail })),
    ],
  };
}
