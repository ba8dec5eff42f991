import type { CashReceipt, HeldAdvice } from '../../../../../contracts/duties/cash-forecast';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { recordUntyped } from '../../../core/storage/audit';
import { markDue } from '../../../core/storage/funds';
import { bodiesOf } from './instructions';

export const subjectOfReceipt = (id: string): string => `receipt/${id}`;

export const receiptsOf = ({ db }: Db, fund: string) =>
  db.selectFrom('receipts').select('body').where('fund', '=', fund).orderBy('id');

export const dayOfAdvice = ({ date, advisedOn }: HeldAdvice): string => date ?? advisedOn;

export const receiptColumns = (receipt: CashReceipt) => ({
  id: receipt.id,
  date: receipt.date,
  held_on: (receipt.held ?? []).map(dayOfAdvice).sort().at(-1) ?? '',
  body: JSON.stringify(receipt),
});

/** The receipts with advices that wait for a person. Once the book has closed an advice's day, the book has decided. */
export async function heldReceipts(db: Db, fund: string, closed = ''): Promise<CashReceipt[]> {
  const receipts = await bodiesOf<CashReceipt>(receiptsOf(db, fund).where('held_on', '>', closed));
  return receipts.map((each) => ({ ...each, held: each.held?.filter((advice) => dayOfAdvice(advice) > closed) }));
}

/** The one way in which a receipt is stored or changed. */
export async function keepReceipt(tx: FundTransaction, receipt: CashReceipt, happened: string): Promise<CashReceipt> {
  const columns = receiptColumns(receipt);
  await tx.db
    .insertInto('receipts')
    .values({ fund: tx.fund, ...columns })
    .onConflict((taken) => taken.columns(['fund', 'id']).doUpdateSet(columns))
    .execute();
  await recordUntyped(tx, `receipt.${happened}`, subjectOfReceipt(receipt.id), receipt);
  await markDue(tx);
  tx.announce('fund');
  return receipt;
}
