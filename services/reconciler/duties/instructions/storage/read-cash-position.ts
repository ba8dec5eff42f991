import type { BookState } from '../../../../../contracts/books/closed-day';
import type { TradeRecord } from '../../../../../contracts/books/records';
import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import type { Db } from '../../../core/context/reconciler';
import { closedDay, standingDays } from '../../../core/storage/book-days';
import { feesDueAt } from '../../fees/storage/fees-due';
import type { CashPosition } from '../rules/cash/cash-position';
import { duesOf } from '../rules/cash/dues';
import type { InstructionContext } from '../rules/instruction-context';
import { withTradedSecurities } from './read-context';
import { readReceipts, receiptsOf } from './receipts';

/**
 * How many closes back to look for an instruction's trade. A trade that takes longer to settle is counted twice, which
 * errs on the safe side.
 */
const DAYS_TO_SETTLE = 5;

/** The ids of the instructions whose trade is in the custodian's recent closes. A trade matches at most one of them. */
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

export async function readCashPosition(
  db: Db,
  { fund, terms, rules, digest }: InstructionContext,
  state: BookState,
  items: readonly TrackedInstruction[],
): Promise<CashPosition> {
  const fees = await feesDueAt(db, fund, rules, state, digest);
  return {
    terms,
    state: await withTradedSecurities(db, state, items),
    dues: duesOf(state, fees, terms, rules.calendar),
    receipts: await readReceipts(receiptsOf(db, fund).where('date', '>', state.date)),
    booked: await bookedAmong(db, fund, items),
  };
}
