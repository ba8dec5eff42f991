import { Calendar } from '../../../../shared/accounting/calendar/calendar';
import { daysAfter, daysInYear } from '../../../../shared/accounting/calendar/date';
import {
  type Decimal,
  decimal,
  format,
  integer,
  money,
  mulDiv,
  sum,
} from '../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../shared/base/collections';
import { Random } from '../model/random';
import { changed, type Fund, plus } from './model';
import { shareOut, totalsOf } from './totals';

/**
 * The fund on the next trading day. Fees and interest accrue for each calendar day, and the classes share the result,
 * by the terms' rule. Prices move by the fund's code and the date, so two books that agree go on agreeing.
 */
export function nextDay(fund: Fund, { pricesMove = true, calendar = 'XSHG' } = {}): Fund {
  const date = must(new Calendar(calendar).after(fund.date), 'the next trading day');
  const before = totalsOf(fund);
  const days = [...daysAfter(fund.date, date)];
  const accrued = (base: Decimal, rate = '0', year?: number) =>
    sum(days, (day) => mulDiv(base, decimal(rate), integer(year ?? daysInYear(day))));
  return changed(fund, (next) => {
    const { balances } = next;
    next.date = date;
    if (pricesMove) movePrices(next);
    balances.managementFee = plus(balances.managementFee, money(accrued(before.netAssets, fund.fees.management)));
    balances.custodyFee = plus(balances.custodyFee, money(accrued(before.netAssets, fund.fees.custody)));
    for (const account of next.cash)
      account.interest = plus(account.interest, money(accrued(decimal(account.balance), account.rate, 360)));
    for (const bond of next.bonds)
      bond.interest = plus(bond.interest, money(accrued(decimal(bond.quantity) * 100n, bond.coupon, 365)));
    const bases = before.classes.map(({ netAssets }) => netAssets);
    const results = shareOut(totalsOf(next).netAssets - before.netAssets, bases);
    for (const [at, stated] of next.classes.entries()) {
      const [base = 0n, result = 0n] = [bases[at], results[at]];
      const fee = accrued(base, stated.salesServiceFee);
      stated.salesServiceFeePayable = plus(stated.salesServiceFeePayable, money(fee));
      // A money fund owes each day's income to its holders, so its net assets stay as they were.
      stated.netAssets = money(next.moneyFund ? base : base + result - fee);
      if (next.moneyFund) stated.incomePer10k = per10k(result - fee, decimal(stated.units));
    }
    if (!next.moneyFund) return;
    const income = totalsOf(next).netAssets - before.netAssets;
    balances.profitPayable = plus(balances.profitPayable, money(income));
    next.moneyFund.incomePer10k = per10k(income, before.units);
  });
}

/** The fund on its own day and on the trading days after it, `count` in all. */
export function daysOf(fund: Fund, count: number): Fund[] {
  return count > 1 ? [fund, ...daysOf(nextDay(fund), count - 1)] : [fund];
}

const per10k = (income: Decimal, units: Decimal) => format(mulDiv(income, integer(10_000), units, 4), 4);

function movePrices(fund: Fund): void {
  const moved = (key: string, price: string, points: number, places: number) => {
    const step = new Random(`${fund.code} ${fund.date} ${key}`).between(-points, points);
    return format(mulDiv(decimal(price), integer(10_000 + step), integer(10_000), places), places);
  };
  for (const held of fund.shares) held.price = moved(held.security, held.price, 200, 2);
  for (const held of fund.funds) held.price = moved(held.security, held.price, 100, 3);
  for (const held of fund.bonds) held.price = moved(held.security, held.price, fund.moneyFund ? 1 : 10, 4);
  for (const held of fund.futures) held.price = moved(held.security, held.price, 100, 1);
  fund.hkdRate = moved('HKD', fund.hkdRate, 20, 5);
}
