import type { Notice } from '../../../contracts/authorisations';
import type { CashReceipt } from '../../../contracts/cash-forecast';
import type { BookState } from '../../../contracts/closed-day';
import type { TrackedInstruction } from '../../../contracts/instructions';
import type { TradeRecord } from '../../../contracts/records';
import { routineOf, type Terms } from '../../../contracts/terms';
import { type Rules, termsAt } from '../../../shared/terms/rules';
import { todayFor } from '../alerts/fund-conditions';
import { feesDueAt } from '../fees/falling-due';
import { closedDay, closedState, standingDays } from '../following/book-days';
import { withDefinitions } from '../following/markets';
import { booksOf, isRestating, requireRules } from '../funds';
import { workingDayAfter } from '../publishing/deadlines';
import type { Db, Work } from '../reconciler';
import { inForce } from './authority';
import { duesOf } from './dues';
import { settingsOn } from './instruction';
import { noticesOf } from './notices';
import { followPayments } from './payments';
import type { Standing } from './standing';
import { bodiesOf } from './stored';
import { receiptsOf } from './stored-receipts';
import type { Clock } from './timing';

/** Few deals off the exchange take longer to settle. One that does is counted twice, which errs on the safe side. */
const DAYS_TO_SETTLE = 5;

/** All that the custodian has before it when it looks at a fund's instructions. */
export interface Desk extends Clock {
  fund: string;
  today: string;
  rules: Rules;
  terms: Terms;
  notice: Notice | undefined;
  /** The custodian's last closed day, and its digest. */
  state: BookState | undefined;
  digest: string;
  restating: boolean;
}

export async function readDesk(db: Db, fund: string, nowMs: number): Promise<Desk> {
  const rules = await requireRules(db, fund);
  const book = (await booksOf(db, fund)).custodian;
  const today = todayFor(rules, nowMs);
  return {
    ...{ fund, nowMs, today, rules },
    calendar: rules.calendar,
    timeZone: routineOf(rules.terms.latest).timeZone,
    terms: termsAt(rules, today),
    settings: settingsOn(rules, today),
    notice: inForce(await noticesOf(db, fund), nowMs),
    state: (await closedState(db, fund, 'custodian', book.closed_through))?.state,
    digest: book.adopted,
    restating: isRestating(book) || book.digest !== book.adopted,
  };
}

/** The desk, once the payments that the custodian's book shows have been taken off it. */
export async function openDesk(work: Work): Promise<Desk> {
  const desk = await readDesk(work, work.fund, work.nowMs);
  await followPayments(work, (await booksOf(work, work.fund)).custodian);
  return desk;
}

/** A close with the reference data of what some instructions deal in, which the fund need not hold. */
export async function stateFor(db: Db, state: BookState, items: readonly TrackedInstruction[]): Promise<BookState> {
  const securities = items.flatMap(({ instruction }) => instruction.trade?.security ?? []);
  return securities.length > 0 ? withDefinitions(db, state, securities) : state;
}

export const isBehind = ({ calendar, today }: Desk, { date }: BookState): boolean =>
  workingDayAfter(calendar, date) < today;

/** The instructions whose trade the custodian has booked, and not yet seen fall due. Each trade is one instruction's. */
export async function bookedAmong(db: Db, fund: string, items: readonly TrackedInstruction[]): Promise<Set<string>> {
  const booked = new Set<string>();
  if (!items.some(({ instruction }) => instruction.trade)) return booked;
  const days = standingDays(db, fund, 'custodian').select('date').orderBy('date', 'desc').limit(DAYS_TO_SETTLE);
  const trades = new Set<TradeRecord>();
  for (const { date } of await days.execute())
    for (const trade of (await closedDay(db, fund, 'custodian', date))?.records.trades ?? []) trades.add(trade);
  for (const { id, instruction } of items) {
    const { trade: wanted, payDate } = instruction;
    const same = ({ security, side, quantity, settleDate }: TradeRecord) =>
      security === wanted?.security && side === wanted.side && quantity === wanted.quantity && settleDate === payDate;
    const trade = wanted && [...trades].find(same);
    if (trade && trades.delete(trade)) booked.add(id);
  }
  return booked;
}

export async function standingOf(
  db: Db,
  { fund, terms, rules, digest }: Desk,
  state: BookState,
  items: readonly TrackedInstruction[],
): Promise<Standing> {
  const fees = await feesDueAt(db, fund, rules, state, digest);
  return {
    terms,
    state: await stateFor(db, state, items),
    dues: duesOf(state, fees, terms, rules.calendar),
    receipts: await bodiesOf<CashReceipt>(receiptsOf(db, fund).where('date', '>', state.date)),
    booked: await bookedAmong(db, fund, items),
  };
}
