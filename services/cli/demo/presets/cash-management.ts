import type { BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import { type Decimal, decimal, divide, multiply, sum } from '../../../../shared/accounting/decimal/decimal';
import { overdueAt } from '../../../../shared/accounting/ledger/dues';
import { addTo, indexBy } from '../../../../shared/base/collections';
import { basisPoints } from '../model/amounts';
import type { Scenario } from './scenario';

/** The float kept in each foreign bank account, in basis points of net assets. */
export const FLOAT_POINTS = 25;

/**
 * Ends a trading day. `trial` is the day closed as it stands, so its dues say what must be paid and collected. Then
 * margin is topped up, and currency is bought and sold.
 */
export function settleUp(scenario: Scenario, trial: ClosedDay): void {
  const { state } = trial;
  const balances = new Map(state.cash.map(({ account, balance }) => [account, decimal(balance)]));
  const move: Move = (purpose, amount, account) => {
    scenario.moveCash(purpose, amount, account);
    addTo(balances, account, amount);
  };
  for (const { kind, amount, currency } of overdueAt(state.dues, state.date)) {
    const account = scenario.account(kind === 'variation-margin' ? '1031' : '1002', currency);
    if (kind !== 'settlement') move(kind, decimal(amount), account);
    else {
      // Each side has its own voucher number for these.
      const voucher = (prefix: string) =>
        ({ type: 'settlement.completed', ref: scenario.day.name(prefix), account, amount }) as const;
      scenario.day.record([voucher('V')], [voucher('B')]);
      addTo(balances, account, decimal(amount));
    }
  }
  keepMargin(scenario, state, balances, move);
  keepFloats(scenario, balances, move);
  addDerivedFigures(scenario, trial);
}

type Move = (purpose: Parameters<Scenario['moveCash']>[0], amount: Decimal, account: string) => void;
type Balances = ReadonlyMap<string, Decimal>;

function keepMargin(scenario: Scenario, { positions }: BookState, balances: Balances, move: Move): void {
  const margin = scenario.terms.cashAccounts?.find(({ code }) => code === '1031');
  if (!margin) return;
  const { account, currency } = margin;
  const required = divide(
    sum(positions, (position) => decimal(position.margin ?? '0')),
    scenario.market.rateOf(currency),
  );
  const lodged = balances.get(account) ?? 0n;
  if (lodged >= basisPoints(required, 11_000) && lodged <= 2n * required + scenario.budget(5, currency)) return;
  const change = basisPoints(required, 15_000) - lodged;
  move('transfer', -change, scenario.account('1002', currency));
  move('transfer', change, account);
}

function keepFloats(scenario: Scenario, balances: Balances, move: Move): void {
  for (const { account, code, currency } of scenario.terms.cashAccounts ?? []) {
    if (code !== '1002' || !currency) continue;
    const [balance, float] = [balances.get(account) ?? 0n, scenario.budget(FLOAT_POINTS, currency)];
    if (balance >= 0n && balance <= 3n * float) continue;
    const bought = float - balance;
    // The bank deals a little off the central rate, in its own favour.
    const paid = basisPoints(multiply(bought, scenario.market.rateOf(currency)), bought > 0n ? 10_008 : 9992);
    move('exchange', bought, account);
    move('exchange', -paid, scenario.account('1002'));
  }
}

/** Writes the amount or accrued interest into some of the custodian's trades. The manager's book must derive them. */
function addDerivedFigures({ day, random }: Scenario, { records }: ClosedDay): void {
  const booked = indexBy(records.trades, ({ ref }) => ref);
  for (const event of day.eventsOf('custodian')) {
    if (event.type !== 'trade.executed') continue;
    const { derived, gross, accruedInterest } = booked.get(event.ref) ?? {};
    if (!derived || random.oneIn(2)) continue;
    if (derived.includes('gross')) event.amount = gross;
    else if (accruedInterest) event.accruedInterest = accruedInterest;
  }
}
