import type { BookState, ClosedDay } from '../../../../../../contracts/books/closed-day';
import type { WhatIf } from '../../../../../../contracts/duties/limit-results';
import { decimal, money, sum } from '../../../../../../shared/accounting/decimal/decimal';
import { isAtHand } from '../../../../../../shared/accounting/ledger/cash';
import { workingDayFrom } from '../../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../../shared/accounting/terms/rules';
import { sortedUnion } from '../../../../../../shared/base/collections';
import { concern } from './concerns';

/** For each currency that the trades move, the cash with and without them on the settlement day when it is lowest. */
export function cashIn(withTrades: ClosedDay, without: ClosedDay, { calendar, terms }: Rules) {
  const home = terms.on(withTrades.date).currency;
  const payDay = (date: string) => workingDayFrom(calendar, date);
  const cashOn = ({ cash, dues }: BookState, wanted: string, date: string) => {
    const inIt = ({ currency = home }: { currency?: string }) => currency === wanted;
    const accounts = cash.filter((each) => inIt(each) && isAtHand(each));
    const due = dues.filter((each) => inIt(each) && (!each.settleDate || payDay(each.settleDate) <= date));
    return sum(accounts, ({ balance }) => decimal(balance)) + sum(due, ({ amount }) => decimal(amount));
  };
  const dates = sortedUnion(withTrades.records.trades.map(({ settleDate }) => payDay(settleDate)));
  const currencies = sortedUnion([home, ...withTrades.state.dues.map(({ currency = home }) => currency)]);
  const lowest = currencies.flatMap((currency) =>
    dates
      .map((date) => ({
        ...{ currency, date },
        before: cashOn(without.state, currency, date),
        after: cashOn(withTrades.state, currency, date),
      }))
      .filter(({ before, after }) => before !== after)
      .sort((a, b) => +(b.after < b.before) - +(a.after < a.before) || Number(a.after - b.after))
      .slice(0, 1),
  );
  return {
    cash: lowest.map((each): WhatIf['cash'][number] => ({
      ...each,
      before: money(each.before),
      after: money(each.after),
    })),
    concerns: lowest.flatMap(({ currency, date, before, after }) =>
      after < 0n && after < before ? concern('cash-short', currency, money(-after), date) : [],
    ),
  };
}
