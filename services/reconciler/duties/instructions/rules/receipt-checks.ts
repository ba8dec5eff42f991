import type { CashReceipt, ReceiptFields } from '../../../../../contracts/duties/cash-forecast';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { conflict } from '../../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../../shared/base/input-error';
import type { Db } from '../../../core/context/reconciler';
import { closedDay } from '../../../core/storage/book-days';
import { nameKey } from '../../limits/rules/model/limit-context';
import { bodiesOf } from '../storage/instructions';
import type { Desk } from '../storage/read-cash-position';
import { receiptsOf } from '../storage/receipts';
import { currencyOf } from './elements';

export const invalid = (field: string, message: string) => new InputError('request-invalid', message, field);

export const isNothing = ({ amount }: ReceiptFields): boolean => decimal(amount) === 0n;

/** Whether two advices tell of the same cash. One that gives no date agrees with any. */
export const sameCash = (one: ReceiptFields, other: ReceiptFields): boolean =>
  (['account', 'amount', 'purpose', 'from'] as const).every((field) => one[field] === other[field]) &&
  (!one.date || !other.date || one.date === other.date);

export function checkReceipt({ terms, state, today }: Desk, receipt: ReceiptFields): void {
  const { purpose, from, date = today } = receipt;
  for (const field of ['account', 'from'] as const) {
    const account = receipt[field];
    if (account && !currencyOf(account, terms, state))
      throw invalid(field, `the fund has no cash account ${quoted(account)}`);
  }
  if (from && purpose !== 'transfer') throw invalid('from', `from is only for a transfer, not ${purpose}`);
  if (date > today) throw invalid('date', `${date} is still to come; advise only cash that has come in`);
  if (state && state.date >= date)
    throw conflict('day-closed', `the custodian's book has closed ${date}; send it the cash as an event`);
}

/** One that the book has taken over cannot be changed, or moved to an open day where it would count again. */
export function requireOpen({ state }: Desk, { id, date }: CashReceipt): void {
  if (!state || date > state.date) return;
  const remedy = 'correct the book, or advise other cash under another reference';
  throw conflict('day-closed', `receipt ${quoted(id)} is of ${date}, which the custodian's book has closed; ${remedy}`);
}

export const openReceipts = (db: Db, { fund, state }: Desk) =>
  bodiesOf<CashReceipt>(receiptsOf(db, fund).where('date', '>', state?.date ?? ''));

/** The receipt under a reference. Among those that still count, its case, spacing and width do not matter. */
export async function receiptUnder(db: Db, desk: Desk, id: string): Promise<CashReceipt | undefined> {
  const [exact] = await bodiesOf<CashReceipt>(receiptsOf(db, desk.fund).where('id', '=', id));
  return exact ?? (await openReceipts(db, desk)).find((each) => nameKey(each.id) === nameKey(id));
}

/** The last close, if it has this cash under this reference already. */
export async function bookedOn(db: Db, { fund, state }: Desk, id: string, { account, amount }: ReceiptFields) {
  const day = state && (await closedDay(db, fund, 'custodian', state.date));
  const isIt = day?.records.movements.some(
    (each) => nameKey(each.ref) === nameKey(id) && each.account === account && each.amount === amount,
  );
  return isIt ? day?.date : undefined;
}
