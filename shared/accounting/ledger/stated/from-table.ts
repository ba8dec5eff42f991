import type { BookState } from '../../../../contracts/books/closed-day';
import type { Balances } from '../../../../contracts/events/events';
import { groupBy, indexBy } from '../../../base/collections';
import { ACCOUNT, cashCurrency, FUTURES_OFFSET, foreign, OTHER_INVESTMENTS } from '../../chart/accounts';
import { abs, type Decimal, decimal, money, multiply, sum } from '../../decimal/decimal';
import { tableOf } from '../../events/check-table';
import { takeOnValue } from '../../events/take-on';
import type { Market } from '../../market/market';
import type { Rates } from '../../market/rates';
import type { Rules } from '../../terms/rules';
import { accrueCashInterest } from '../cash-interest';
import { apportion } from '../classes';
import { withCashOf } from '../table-accounts';
import { contractsAmong } from './table-gross';
import { inOwnCurrency, TableHolding } from './table-holdings';
import { receivablesAndPayables, TableOwed } from './table-owed';

const INTEREST_PAYABLE = '2231';

/**
 * A valuation table's balances as a book keeps them, with net assets unchanged. A table has everything in the fund's
 * currency, futures at their contract value, and accrued interest apart from what earns it. Left there, that interest
 * would be accrued a second time.
 */
export function fromTable(table: Balances, { catalogue, rates }: Market, rules: Rules, previous?: BookState): Balances {
  const { date } = table;
  const owed = new TableOwed(table);
  const before = indexBy(previous?.positions ?? [], ({ security }) => security);
  const positions: Balances['positions'] = [];
  const holdings: TableHolding[] = [];
  for (const stated of table.positions) {
    const subject = catalogue.subject(stated.security);
    const value = takeOnValue(stated);
    if (subject.event) holdings.push(new TableHolding(stated, subject, { date, rates }, before.get(stated.security)));
    else if (value === multiply(decimal(stated.quantity), decimal(stated.price))) positions.push(stated);
    else owed.add({ account: OTHER_INVESTMENTS, detail: '', amount: value, value });
  }

  const accruedIn = ({ interest }: TableHolding) => (interest < 0n ? INTEREST_PAYABLE : ACCOUNT.interestReceivable);
  const interestOf = ({ interest, subject }: TableHolding) => rates.convert(interest, subject.currency);
  for (const [account, own] of groupBy(holdings, accruedIn)) {
    // A table that shows almost no interest receivable has included it in the market values.
    const within = 2n * abs(owed.valueOf(account, '')) < abs(sum(own, interestOf));
    for (const holding of own) {
      const { currency, module } = holding.subject;
      const [value, interest] = [takeOnValue(holding.stated), interestOf(holding)];
      positions.push(holding.at(within ? value - interest : value));
      if (!within) owed.adjust({ account, detail: '', currency, amount: -holding.interest, value: -interest });
      if (module.offset) setOff(owed, holding, value, rates);
    }
  }

  // Swaps and the like share the account of futures, and are no variation margin.
  const futures = holdings.filter(({ subject }) => subject.module.offset).map(({ stated }) => stated.inTable?.name);
  const stated = futures.length > 0 ? tableOf(table) : undefined;
  const apart = stated ? sum(contractsAmong(stated.balances, futures), ({ balance }) => decimal(balance)) : 0n;
  if (apart !== 0n) {
    owed.add({ account: ACCOUNT.derivatives, detail: FUTURES_OFFSET, amount: -apart, value: -apart });
    owed.add({ account: ACCOUNT.derivatives, detail: '', amount: apart, value: apart });
  }

  const terms = withCashOf(catalogue.terms, table.cash);
  const cash = table.cash.map((item) => {
    const currency = cashCurrency(item.account, terms);
    if (!currency || item.value !== undefined) return item;
    const yesterday = previous?.cash.find(({ account }) => account === item.account)?.balance;
    const balance = money(inOwnCurrency(decimal(item.balance), currency, rates, yesterday));
    return { ...item, balance, value: item.balance };
  });
  assignCashInterest(owed, { ...table, cash }, rates, rules, previous);
  return { ...table, cash, positions, ...receivablesAndPayables(owed.items) };
}

/** Adds a future's value to its offset account, which leaves there the variation margin that has not been paid. */
function setOff(owed: TableOwed, { stated, subject: { currency } }: TableHolding, value: Decimal, rates: Rates): void {
  for (const item of owed.items) if (item.account === ACCOUNT.derivatives) item.detail ||= FUTURES_OFFSET;
  const amount = inOwnCurrency(value, currency, rates, stated.foreign?.marketValue);
  owed.adjust({ account: ACCOUNT.derivatives, detail: FUTURES_OFFSET, currency, amount, value });
}

/**
 * Assigns a table's remaining interest receivable to the cash accounts that earn it, because the bank's payment clears
 * only an account's own accrual.
 */
function assignCashInterest(owed: TableOwed, table: Balances, rates: Rates, rules: Rules, previous?: BookState): void {
  const account = ACCOUNT.interestReceivable;
  const terms = rules.terms.on(table.date);
  const day = { date: table.date, closingEvent: table.id, movements: [] };
  const accruals = previous ? accrueCashInterest(previous, day, rules.terms).flatMap(({ postings }) => postings) : [];
  const earning = (terms.cashAccounts ?? []).flatMap(({ account: detail, interestRate, currency: named }) => {
    const currency = foreign(named, terms);
    if (interestRate === undefined || owed.find(account, detail, currency)) return [];
    const isOwn = (item: { code: string; detail: string }) => item.code === account && item.detail === detail;
    const { balance = '0', value = balance } = table.cash.find((item) => item.account === detail) ?? {};
    // At take-on nothing is known of the past, so up to a year's interest is taken to be the account's.
    const expected = previous
      ? sum(previous.accounts.filter(isOwn), (item) => decimal(item.balance)) +
        sum(accruals.filter(isOwn), ({ amount }) => rates.convert(amount, currency))
      : multiply(decimal(value), decimal(interestRate)) / 2n;
    return expected > 0n ? [{ detail, currency, expected }] : [];
  });
  const sourceOf = ({ currency }: { currency?: string }) => owed.find(account, '', currency) ?? owed.find(account, '');
  for (const [source, own] of groupBy(earning, sourceOf)) {
    if (!source || source.value <= 0n) continue;
    // An amount far above what the accounts can have earned includes a coupon. That part stays, for the coupon's cash
    // to clear.
    const expected = sum(own, (each) => each.expected);
    const whole = source.value <= 2n * expected ? source.value : previous ? expected : 0n;
    const parts = apportion(
      whole,
      own.map((each) => each.expected),
    );
    own.forEach(({ detail, currency }, index) => {
      const part = parts[index] ?? 0n;
      const amount = inOwnCurrency(part, currency, rates, money(source.amount));
      const value = rates.convert(amount, currency);
      owed.adjust({ account, detail: '', currency, amount: -amount, value: -value });
      owed.add({ account, detail, currency, amount, value });
    });
  }
}
