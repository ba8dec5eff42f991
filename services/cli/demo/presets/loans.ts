import type { InstrumentKind } from '../../../../contracts/events/instruments';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { format, integer, ONE } from '../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import { basisPoints } from '../plain/fund';
import { DEALER, rateBetween } from './bonds';
import type { Desk } from './desk';
import { keepSleeve } from './sleeve';

/** `cover` is the collateral, in basis points of the principal. */
const LOANS: { kind: InstrumentKind; name: string; first: number; period: number; days: number[]; cover?: number }[] = [
  { kind: 'deposit', name: 'Term deposit', first: 0, period: 30, days: [30, 45] },
  { kind: 'reverse-repo', name: 'Reverse repo', first: 1, period: 10, days: [1, 7, 14], cover: 10_500 },
  { kind: 'repo', name: 'Repo', first: 2, period: 12, days: [7, 14], cover: 9700 },
  { kind: 'borrowing', name: 'Borrowing', first: 3, period: 40, days: [10, 20] },
];
const ROUND_SUM = integer(10_000);

/** Money lent and borrowed for a term, which may end on a day when the market is shut. */
export function lendAndBorrow(desk: Desk): void {
  const { random, profile } = desk;
  const [currency] = profile.currencies;
  for (const { kind, name, first, period, days, cover } of LOANS) {
    keepSleeve(desk, {
      kind,
      first,
      period,
      invent() {
        const { date } = desk.day;
        const principal = (desk.budget(random.between(30, 60), currency) / ROUND_SUM + 1n) * ROUND_SUM;
        const instrument = desk.define({
          kind,
          name,
          currency,
          issuer: DEALER,
          market: profile.moneyMarket,
          interestRate: rateBetween(desk, 140, 420),
          dayCount: random.pick(['ACT/360', 'ACT/365'] as const),
          interestFrom: date,
          maturity: addDays(date, random.pick(days)),
          ...(cover && { collateralValue: format(basisPoints(principal, cover)) }),
        });
        const quantity = moduleOf(kind).direction === 'short' ? -principal : principal;
        return { instrument, quantity, price: ONE, lag: 0, counterparty: DEALER };
      },
    });
  }
}
