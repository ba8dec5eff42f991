import { isBalanceSheet } from '../../../../contracts/books/chart';
import type { BookState } from '../../../../contracts/books/closed-day';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import { WHOLE_FUND } from '../../../../contracts/wording/causes';
import { decimal, format, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { isHoldingAccount, moduleOf } from '../../../../shared/accounting/instruments/modules';
import { isCashAccount } from '../../../../shared/accounting/ledger/cash';
import { groupBy, indexBy, must } from '../../../../shared/base/collections';
import type { BalanceSheet } from './gaps/sheet';

export function sheetOfTable(table: ValuationStatement): BalanceSheet {
  const { positions, balances, units, netAssets, unitNav } = table;
  const holdings = [...groupBy(positions, ({ security }) => security)].map(([security, rows]) => {
    const total = (field: 'quantity' | 'cost' | 'marketValue') => sum(rows, (row) => decimal(row[field]));
    const { price, currency, local } = must(rows[0], 'a position');
    const shadowed = rows.every(({ shadowValue }) => shadowValue !== undefined);
    return {
      security,
      quantity: format(total('quantity')),
      cost: money(total('cost')),
      marketValue: money(total('marketValue')),
      price: rows.every((row) => row.price === price) ? price : undefined,
      currency,
      shadowValue: shadowed ? money(sum(rows, ({ shadowValue = '0' }) => decimal(shadowValue))) : undefined,
      local: local && rows.length === 1 ? { currency: currency ?? '', ...local } : undefined,
      parts: rows.map(({ code, account, name, quantity, cost, marketValue: balance }) => ({
        code,
        account,
        name,
        quantity,
        cost,
        balance,
      })),
    };
  });
  return {
    holdings,
    leaves: balances,
    fund: { class: WHOLE_FUND, units, netAssets, unitNav },
    classes: table.classes.flatMap(({ units, ...stated }) => (units === undefined ? [] : { ...stated, units })),
    chart: table.accounts,
  };
}

/** A holding keeps its accrued interest beside its value. The account that offsets a future's contract value is a leaf. */
export function sheetOfBook({ positions, closes, cash, accounts, classes, netAssets }: BookState): BalanceSheet {
  const prices = indexBy(closes, ({ security }) => security);
  const others = accounts.filter(
    ({ code, detail }) => isBalanceSheet(code) && !isHoldingAccount(code, detail) && !isCashAccount(code, detail),
  );
  return {
    holdings: positions.map(({ security, quantity, cost, marketValue, kind, interest, local }) => {
      const parts = [
        { code: moduleOf(kind).code, account: security, name: security, quantity, cost, balance: marketValue },
      ];
      return { security, quantity, cost, marketValue, interest, local, price: prices.get(security)?.price, parts };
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
    fund: { class: WHOLE_FUND, units: money(sum(classes, ({ units }) => decimal(units))), netAssets },
    classes,
    chart: [],
  };
}
