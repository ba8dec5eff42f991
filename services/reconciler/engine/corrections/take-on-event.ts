import { isBalanceSheet } from '../../../../contracts/books/chart';
import type { BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import type { FundOpened } from '../../../../contracts/events/events';
import { ACCOUNT, FUTURES_OFFSET } from '../../../../shared/accounting/chart/accounts';
import { decimal, money, multiply } from '../../../../shared/accounting/decimal/decimal';
import { carryingValue, isHoldingAccount, moduleOf } from '../../../../shared/accounting/instruments/modules';
import { isCashAccount } from '../../../../shared/accounting/ledger/cash';
import { OWED_IN } from '../../../../shared/accounting/ledger/entries';
import { worthOf } from '../../../../shared/accounting/ledger/position';
import { priceGiving } from '../../../../shared/accounting/ledger/stated/table-holdings';
import { type Owed, receivablesAndPayables } from '../../../../shared/accounting/ledger/stated/table-owed';
import { Rates } from '../../../../shared/accounting/market/rates';
import { indexBy, must } from '../../../../shared/base/collections';
import { allPrices } from './as-events';

/** A book's receivables and payables: first those that have a settle date, then what is left in each sub-account. */
function owedIn({ accounts, positions, dues, rates: quotes }: BookState): Owed[] {
  const rates = new Rates(quotes);
  const left: Owed[] = accounts
    .filter(
      ({ code, detail }) => isBalanceSheet(code) && !isHoldingAccount(code, detail) && !isCashAccount(code, detail),
    )
    .map(({ code, detail, currency, balance, local = balance }) => ({
      account: code,
      detail,
      currency,
      amount: decimal(local),
      value: decimal(balance),
    }));
  const takeOut = (part: Owed) => {
    const fields = ['account', 'detail', 'currency'] as const;
    const rest = left.find((item) => fields.every((field) => item[field] === part[field]));
    if (rest) Object.assign(rest, { amount: rest.amount - part.amount, value: rest.value - part.value });
    else left.push({ ...part, amount: -part.amount, value: -part.value, settleDate: undefined });
  };
  // Opening a futures position books its offset, so the offset must not be listed as well.
  for (const position of positions.filter(({ kind }) => moduleOf(kind).offset)) {
    const [amount, currency] = [-worthOf(position).marketValue, position.local?.currency];
    const value = rates.convert(amount, currency);
    takeOut({ account: ACCOUNT.derivatives, detail: FUTURES_OFFSET, currency, amount, value });
  }
  const dated = dues.map(({ kind, currency, settleDate, ...due }): Owed => {
    const [[account], amount] = [OWED_IN[kind], decimal(due.amount)];
    const candidates = left.filter((item) => item.account === account && item.currency === currency);
    const whole = candidates.find((item) => item.amount === amount);
    const value = whole?.value ?? rates.convert(amount, currency);
    const part = { account, detail: (whole ?? candidates[0])?.detail ?? '', currency, amount, value, settleDate };
    takeOut(part);
    return part;
  });
  return [...dated, ...left.filter(({ amount, value }) => amount !== 0n || value !== 0n)];
}

/** A `fund.opened` event with the day's closing balances. */
export function takeOnAsEvent({ fund, date, state, closingEntries }: ClosedDay): FundOpened {
  const id = must(closingEntries[0], 'the entry of the balances').event;
  const stated = allPrices(state).filter(({ event, market }) => event === id && !market);
  const prices = indexBy(stated, ({ security }) => security);
  return {
    id,
    type: 'fund.opened',
    fund,
    date,
    cash: state.cash.map(({ account, balance, value, inTable }) => ({
      account,
      balance,
      ...(value && { value }),
      ...(inTable && { inTable }),
    })),
    positions: state.positions.map((position) => {
      const { security, quantity, inTable } = position;
      const { cost } = position.local ?? position;
      // A holding that is valued at cost has no price, so one is worked out from its cost.
      const price = prices.get(security)?.price ?? priceGiving(decimal(quantity), decimal(cost)) ?? '0';
      const value = carryingValue(position);
      const isPlain = value === multiply(decimal(quantity), decimal(price));
      return { security, quantity, cost, price, ...(!isPlain && { value: money(value) }), ...(inTable && { inTable }) };
    }),
    classes: state.classes.map(({ class: id, netAssets, units, distributed, unrealised = '0.00' }) => ({
      class: id,
      netAssets,
      units,
      ...(distributed && { distributed }),
      unrealised,
    })),
    ...receivablesAndPayables(owedIn(state)),
  };
}
