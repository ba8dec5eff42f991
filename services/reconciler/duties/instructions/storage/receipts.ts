import type { CashReceipt, ReceiptFields } from '../../../../../contracts/duties/cash-forecast';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import { closedDay } from '../../../core/storage/book-days';
import { markDue } from '../../../core/storage/funds';
import { nameKey } from '../../limits/rules/model/name-key';
import type { InstructionContext } from '../rules/instruction-context';
import { dayOfAdvice } from '../rules/receipt-checks';
import type { ReceiptEvent } from './audit-kinds';
import { INSTRUCTION_BODIES } from './tables';

export const subjectOfReceipt = (id: string): string => `receipt/${id}`;

export const receiptsOf = ({ db }: Db, fund: string) =>
  db.selectFrom('receipts').select('body').where('fund', '=', fund).orderBy('id');

export const readReceipts = async (query: ReturnType<typeof receiptsOf>): Promise<CashReceipt[]> =>
  (await query.execute()).map(({ body }) => INSTRUCTION_BODIES.receipts.body.read(body));

export const receiptColumns = (receipt: CashReceipt) => ({
  id: receipt.id,
  date: receipt.date,
  held_on: (receipt.held ?? []).map(dayOfAdvice).sort().at(-1) ?? '',
  body: INSTRUCTION_BODIES.receipts.body.write(receipt),
});

/**
 * The receipts with advices that wait for a person's decision. An advice stops waiting once the book closes its day.
 */
export async function heldReceipts(db: Db, fund: string, closed = ''): Promise<CashReceipt[]> {
  const receipts = await readReceipts(receiptsOf(db, fund).where('held_on', '>', closed));
  return receipts.map((each) => ({ ...each, held: each.held?.filter((advice) => dayOfAdvice(advice) > closed) }));
}

/** The one way in which a receipt is stored or changed. */
export async function saveReceipt(
  tx: FundTransaction,
  receipt: CashReceipt,
  happened: ReceiptEvent,
): Promise<CashReceipt> {
  const columns = receiptColumns(receipt);
  await tx.db
    .insertInto('receipts')
    .values({ fund: tx.fund, ...columns })
    .onConflict((taken) => taken.columns(['fund', 'id']).doUpdateSet(columns))
    .execute();
  await record(tx, `receipt.${happened}`, subjectOfReceipt(receipt.id), receipt);
  await markDue(tx);
  tx.announce('fund');
  return receipt;
}

export const openReceipts = (db: Db, { fund, state }: InstructionContext) =>
  readReceipts(receiptsOf(db, fund).where('date', '>', state?.date ?? ''));

/** Finds a receipt by reference. For those after the last close, case, spacing and character width are ignored. */
export async function receiptUnder(db: Db, context: InstructionContext, id: string): Promise<CashReceipt | undefined> {
  const [exact] = await readReceipts(receiptsOf(db, context.fund).where('id', '=', id));
  return exact ?? (await openReceipts(db, context)).find((each) => nameKey(each.id) === nameKey(id));
}

/** The date of the last close, if that close already has this cash under this reference. */
export async function bookedOn(
  db: Db,
  { fund, state }: InstructionContext,
  id: string,
  { account, amount }: ReceiptFields,
) {
  const day = state && (await closedDay(db, fund, 'custodian', state.date));
  const isIt = day?.records.movements.some(
    (each) => nameKey(each.ref) === nameKey(id) && each.account === account && each.amount === amount,
  );
  return isIt ? day?.date : undefined;
}
