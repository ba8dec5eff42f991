import { isBalanceSheet } from '../../../../../contracts/books/chart';
import type { BookState, ClassValue, ClosedDay, JournalEntry } from '../../../../../contracts/books/closed-day';
import { monthOf } from '../../../../../shared/accounting/calendar/period';
import { type Decimal, decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import { type MissingDays, missingBefore } from '../../../../../shared/accounting/feed/missing-days';
import { journalOf } from '../../../../../shared/accounting/ledger/entries';
import { addTo } from '../../../../../shared/base/collections';
import { balancesOf } from './balance-lines';
import { changeLines } from './change-lines';
import { addFeeActivity, type FeeActivity } from './fee-activity';
import { incomeLines } from './income-lines';

/** Amounts by the id of a statement's line. One that is missing is zero. */
export type Amounts = Record<string, string>;

/** A book at the close of a valuation day. */
export interface Snapshot {
  date: string;
  netAssets: string;
  balances: Amounts;
  classes: Pick<ClassValue, 'class' | 'netAssets' | 'units' | 'unitNav' | 'currency'>[];
  /** The net assets of all side pockets. */
  pockets: string;
}

/** What a book's valuation days of one month come to. Fees and statements need nothing else of a book. */
export interface BookMonth {
  month: string;
  takeOn?: Snapshot;
  closing: Snapshot;
  /** The month's postings to income, expenses and equity, with credits above zero. */
  flows: Amounts;
  fees: FeeActivity;
  /** The days that were booked from a valuation table instead of from events. */
  stated: string[];
  /** The days that the book went on without, before one of those. They may lie in an earlier month. */
  missing?: MissingDays[];
}

const asAmounts = (amounts: Map<string, Decimal>): Amounts =>
  Object.fromEntries([...amounts].map(([line, amount]) => [line, money(amount)]));

export function sumAmounts(parts: readonly Amounts[]): Map<string, Decimal> {
  const totals = new Map<string, Decimal>();
  for (const [line, amount] of parts.flatMap(Object.entries<string>)) addTo(totals, line, decimal(amount));
  return totals;
}

const snapshotOf = (state: BookState): Snapshot => ({
  date: state.date,
  netAssets: state.netAssets,
  balances: asAmounts(balancesOf(state)),
  classes: state.classes.map(({ unrealised: _, distributed: __, ...value }) => value),
  pockets: money(sum(state.pockets ?? [], ({ netAssets }) => decimal(netAssets))),
});

/** Flows are summed from the journal. The difference of two balances would be wrong, as a valuation table resets income. */
function addFlows(flows: Map<string, Decimal>, day: ClosedDay, journal: readonly JournalEntry[]): void {
  const [changeLineOf, incomeLineOf] = [changeLines(day), incomeLines(day)];
  for (const entry of journal) {
    if (entry.kind === 'take-on') continue;
    for (const posting of entry.lines) {
      if (isBalanceSheet(posting.code)) continue;
      const line = changeLineOf(entry, posting.code) ?? incomeLineOf(entry, posting);
      addTo(flows, line, -decimal(posting.amount));
    }
  }
}

/** Adds a book's next day to its months, in place. */
export function addDay(months: BookMonth[], day: ClosedDay): void {
  const closing = snapshotOf(day.state);
  let current = months.at(-1);
  if (current?.month !== monthOf(day.date)) {
    const takeOn = day.previousDate ? {} : { takeOn: closing };
    current = {
      month: monthOf(day.date),
      ...takeOn,
      closing,
      flows: {},
      fees: { changes: [], payments: [] },
      stated: [],
    };
    months.push(current);
  }
  const journal = journalOf(day);
  const flows = sumAmounts([current.flows]);
  addFlows(flows, day, journal);
  Object.assign(current, { closing, flows: asAmounts(flows) });
  addFeeActivity(current.fees, day, journal);
  if (day.stated && day.previousDate) current.stated.push(day.date);
  const missing = missingBefore(day);
  if (missing) current.missing = [...(current.missing ?? []), missing];
}
