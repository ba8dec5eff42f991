import type { InstrumentKind } from '../../../../contracts/events/instruments';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { format, integer, ONE } from '../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import { basisPoints } from '../model/amounts';
import { DEALER, rateBetween } from './bonds';
import { holdRepeatedly } from './recurring-holding';
import type { Scenario } from './scenario';

/** `cover` is the collateral, in basis points of the principal. */
const LOANS: { kind: InstrumentKind; name: string; first: number; period: number; days: number[]; cover?: number }[] = [
  { kind: 'deposit', name: 'Term deposit', first: 0, period: 30, days: [30, 45] },
  { kind: 'reverse-repo', name: 'Reverse repo', first: 1, period: 10, days: [1, 7, 14], cover: 10_500 },
  { kind: 'repo', name: 'Repo', first: 2, period: 12, days: [7, 14], cover: 9700 },
  { kind: 'borrowing', name: 'Borrowing', first: 3, period: 40, days: [10, 20] },
];
const ROUND_SUM = integer(10_000);

/** Money lent and borrowed for a term, which may end on a day when the market is shut. */
export function lendAndBorrow(scenario: Scenario): void {
  const { random, profile } = scenario;
  const [currency] = profile.currencies;
  for (const { kind, name, first, period, days, cover } of LOANS) {
    holdRepeatedly(scenario, {
      kind,
      first,
      period,
      invent() {
        const { date } = scenario.day;
        const principal = (scenario.budget(random.between(30, 60), currency) / ROUND_SUM + 1n) * ROUND_SUM;
        const instrument = scenario.define({
          kind,
          name,
          currency,
          issuer: DEALER,
          market: profile.moneyMarket,
          interestRate: rateBetween(scenario, 140, 420),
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
