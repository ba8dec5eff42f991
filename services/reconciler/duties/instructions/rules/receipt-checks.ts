import type { CashReceipt, HeldAdvice, ReceiptFields } from '../../../../../contracts/duties/cash-forecast';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import { conflict } from '../../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../../shared/base/input-error';
import { currencyOf } from './elements';
import type { InstructionContext } from './instruction-context';

export const invalidField = (field: string, message: string) => new InputError('request-invalid', message, field);

export const isZero = ({ amount }: ReceiptFields): boolean => decimal(amount) === 0n;

/** Whether two advices describe the same cash. A missing date matches any date. */
export const sameCash = (one: ReceiptFields, other: ReceiptFields): boolean =>
  (['account', 'amount', 'purpose', 'from'] as const).every((field) => one[field] === other[field]) &&
  (!one.date || !other.date || one.date === other.date);

export function checkReceipt({ terms, state, today }: InstructionContext, receipt: ReceiptFields): void {
  const { purpose, from, date = today } = receipt;
  for (const field of ['account', 'from'] as const) {
    const account = receipt[field];
    if (account && !currencyOf(account, terms, state))
      throw invalidField(field, `the fund has no cash account ${quoted(account)}`);
  }
  if (from && purpose !== 'transfer') throw invalidField('from', `from is only for a transfer, not ${purpose}`);
  if (date > today) throw invalidField('date', `${date} is still to come; advise only cash that has come in`);
  if (state && state.date >= date)
    throw conflict('day-closed', `the custodian's book has closed ${date}; send it the cash as an event`);
}

/** Throws if the book has closed the receipt's day. Moving such a receipt to an open day would count it twice. */
export function requireOpen({ state }: InstructionContext, { id, date }: CashReceipt): void {
  if (!state || date > state.date) return;
  const remedy = 'correct the book, or advise other cash under another reference';
  throw conflict('day-closed', `receipt ${quoted(id)} is of ${date}, which the custodian's book has closed; ${remedy}`);
}

export const dayOfAdvice = ({ date, advisedOn }: HeldAdvice): string => date ?? advisedOn;
