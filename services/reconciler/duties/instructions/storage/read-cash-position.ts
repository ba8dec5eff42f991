import type { BookState } from '../../../../../contracts/books/closed-day';
import type { TradeRecord } from '../../../../../contracts/books/records';
import type { Notice } from '../../../../../contracts/duties/authorisations';
import type { CashReceipt } from '../../../../../contracts/duties/cash-forecast';
import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { routineOf, type Terms } from '../../../../../contracts/terms/terms';
import { todayFor, workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import { type Rules, termsAt } from '../../../../../shared/accounting/terms/rules';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { closedDay, closedState, standingDays } from '../../../core/storage/book-days';
import { booksOf, isRestating, requireRules } from '../../../core/storage/funds';
import { withDefinitions } from '../../../core/storage/markets';
import { feesDueAt } from '../../fees/falling-due';
import { followPayments } from '../actions/follow-payments';
import { noticesOf } from '../actions/notices';
import { inForce } from '../rules/authority';
import type { Standing } from '../rules/cash/cash-position';
import { duesOf } from '../rules/cash/dues';
import { settingsOn } from '../rules/instruction';
import type { Clock } from '../rules/timing';
import { bodiesOf } from './instructions';
import { receiptsOf } from './receipts';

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
export async function openDesk(tx: FundTransaction): Promise<Desk> {
  const desk = await readDesk(tx, tx.fund, tx.nowMs);
  await followPayments(tx, (await booksOf(tx, tx.fund)).custodian);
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
