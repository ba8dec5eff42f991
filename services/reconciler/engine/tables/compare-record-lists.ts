import type { MovementRecord } from '../../../../contracts/books/records';
import type { CashStatement, StatedMovement, TradesStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { NotChecked } from '../../../../contracts/reports/report';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal, format, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { addTo, sortedUnion } from '../../../../shared/base/collections';
import { reconcileRecords } from '../day/1-records/record-area';
import { compareCash } from '../day/2-balances/cash-balances';
import { matchSummary } from '../day/4-report/conclusions';
import type { DayContext } from '../day/context/day-context';
import type { Cause, Finding } from '../day/context/finding';
import { SourceIndex } from '../day/context/influence';
import { movementMoves, postingRulesOf, tradeMoves } from '../day/context/moves';
import { MOVEMENTS, matchMovements } from '../matching/movements';
import { matchTrades, TRADES } from '../matching/trades';
import { blankContext } from './blank-context';
import type { StatementComparison } from './comparison';
import { dayNumbers, movementRecords, tradeRecords } from './stated-records';

function matchMovementLists(context: DayContext, records: BothSides<MovementRecord[]>) {
  const dayNumber = dayNumbers(SIDES.flatMap((side) => records[side].map(({ date }) => date)));
  return reconcileRecords(context, [], (side) => records[side], {
    kind: MOVEMENTS,
    movesOf: (movement) => movementMoves(movement, postingRulesOf(context)),
    match: (items) => matchMovements(items, dayNumber),
  });
}

/**
 * Dates a break by its first record, since a statement may span many days, and takes the cash that it moves as its
 * effect.
 */
function withEffect(finding: Cause): Cause {
  const { influence, records, area } = finding;
  const [firstSeen = finding.firstSeen] = sortedUnion(
    SIDES.flatMap((side) => records?.[side].map(({ date }) => date) ?? []),
  );
  return {
    ...finding,
    firstSeen,
    effect: sum(influence.on(area === 'trade' ? 'due' : 'cash').values(), (part) => part),
  };
}

export function compareCashStatements(
  account: string,
  date: string,
  cash: BothSides<CashStatement>,
): StatementComparison {
  const bothState = (field: 'opening' | 'closing') => SIDES.every((side) => cash[side][field] !== null);
  const hasClosing = bothState('closing');
  const context = blankContext(account, date, (side) => ({
    cash: hasClosing ? [{ account, code: ACCOUNT.bank, balance: money(decimal(cash[side].closing ?? '0')) }] : [],
  }));
  const records = bothSides((side) => movementRecords(cash[side].movements, account, side));
  const movements = matchMovementLists(context, records);
  const breaks = movements.findings.map(withEffect);
  const balances: Finding[] = compareCash(context, new SourceIndex(breaks), new Map());
  const gap = (field: 'opening' | 'closing') =>
    decimal(cash.manager[field] ?? '0') - decimal(cash.custodian[field] ?? '0');
  const moved = sum(breaks, ({ effect = 0n }) => effect);
  if (bothState('opening') && gap('opening') !== 0n) {
    const opening = { field: 'opening balance', ...bothSides((side) => cash[side].opening) };
    const [closing] = balances;
    const finding = closing ?? context.balanceFinding('cash-balance', account, [], []);
    const effect = hasClosing ? gap('closing') - moved : 0n;
    balances[0] = { ...finding, differences: [opening, ...finding.differences], causedBy: [], effect };
  }
  return {
    context,
    findings: [...breaks, ...balances],
    measure: hasClosing ? 'closing balance' : 'net movement',
    difference: hasClosing ? gap('closing') : moved,
    notChecked: hasClosing ? [] : [{ area: 'cash-balance', reason: 'the files do not both state a balance' }],
    ...matchSummary([movements]),
  };
}

export function compareTradeStatements(
  account: string,
  date: string,
  lists: BothSides<TradesStatement>,
): StatementComparison {
  const context = blankContext(account, date);
  const stating = SIDES.filter((side) => lists[side].trades.every(({ settleDate }) => settleDate));
  const dated = stating.length === 2;
  const records = bothSides((side) =>
    tradeRecords(dated ? lists[side].trades : lists[side].trades.map(({ settleDate, ...trade }) => trade), side),
  );
  const trades = reconcileRecords(context, [], (side) => records[side], {
    kind: TRADES,
    movesOf: (trade) => tradeMoves(trade, postingRulesOf(context)),
    match: (items) => matchTrades(items, ''),
  });
  const movements = matchMovementLists(
    context,
    bothSides((side) => movementRecords(lists[side].movements, account, side)),
  );
  const breaks = [...trades.findings, ...movements.findings].map(withEffect);
  const notChecked: NotChecked[] = dated
    ? []
    : [{ area: 'trade', reason: 'settle dates, which the files do not both state' }];
  return {
    context,
    findings: [...breaks, ...compareNonCashRows(context, lists)],
    measure: 'net cash',
    difference: sum(breaks, ({ effect = 0n }) => effect),
    notChecked,
    ...matchSummary([trades, movements]),
  };
}

/** Bonus shares and the like are no trade and move no cash, yet they change a holding. */
function compareNonCashRows(context: DayContext, lists: BothSides<TradesStatement>): Finding[] {
  const received = bothSides((side) => quantitiesIn(lists[side].others));
  return sortedUnion(received.manager.keys(), received.custodian.keys()).flatMap((security) => {
    const values = bothSides((side) => format(received[side].get(security) ?? 0n));
    if (values.manager === values.custodian) return [];
    const field = 'quantity moved without cash';
    return { ...context.balanceFinding('position', security, [{ field, ...values }], []), effect: 0n };
  });
}

function quantitiesIn(rows: readonly StatedMovement[]): Map<string, Decimal> {
  const totals = new Map<string, Decimal>();
  for (const { security, quantity } of rows) if (security && quantity) addTo(totals, security, decimal(quantity));
  return totals;
}
