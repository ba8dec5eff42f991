import type { BookState } from '../../../../../contracts/books/closed-day';
import type { Instruction, InstructionFinding } from '../../../../../contracts/duties/instructions';
import type { InstructionRules } from '../../../../../contracts/terms/instructions';
import type { Terms } from '../../../../../contracts/terms/terms';
import { decimal, MAX_DECIMALS, money, multiply, withinShare } from '../../../../../shared/accounting/decimal/decimal';
import { finding } from './instruction';

/** Undefined for an account that neither the book nor the terms know. */
export function currencyOf(account: string, terms: Terms, state: BookState | undefined): string | undefined {
  const isIt = (each: { account: string }) => each.account === account;
  const known = state?.cash.find(isIt) ?? terms.cashAccounts?.find(isIt);
  return known && (known.currency ?? terms.currency);
}

/** Accrued interest and fees add less than this to a trade's price. */
const MOST_OVER_PRICE = decimal('1.25');

/** Finds an amount far above the worth of its trade. The limits check only the trade, and would miss the excess. */
function checkAmount({ amount, trade }: Instruction, currency: string, state?: BookState): InstructionFinding[] {
  if (!amount || trade?.side !== 'buy') return [];
  const instrument = state?.instruments?.find(({ security }) => security === trade.security) ?? trade.instrument;
  if (instrument && instrument.currency !== currency) return [];
  const size = multiply(decimal(trade.quantity), decimal(instrument?.multiplier ?? '1'), MAX_DECIMALS);
  const worth = multiply(size, decimal(trade.price));
  const fits = withinShare(decimal(amount), MOST_OVER_PRICE, worth);
  return fits ? [] : [finding('amount-over-trade', trade.security, amount, money(worth))];
}

/** Finds the required fields ("elements") that an instruction lacks, and those that are wrong. */
export function checkElements(
  instruction: Instruction,
  terms: Terms,
  { elements, documentFor }: InstructionRules,
  state: BookState | undefined,
): InstructionFinding[] {
  const { purpose, reason, account, amount, currency, payee, payDate, arrivalDate, trade, document } = instruction;
  const paysOut = trade?.side !== 'sell';
  const stated = {
    purpose,
    reason,
    account,
    amount,
    payDate,
    ...(paysOut && { 'payee.name': payee?.name, 'payee.account': payee?.account }),
    ...(paysOut && elements.includes('bankCode') && { 'payee.bankCode': payee?.bankCode }),
    ...(elements.includes('arrivalDate') && { arrivalDate }),
    ...(purpose && documentFor.includes(purpose) && { document }),
    // Without the deal, no limit could be checked.
    ...((purpose === 'investment' || purpose === 'ipo') && { trade }),
  };
  const faults = Object.entries(stated).flatMap(([field, value]) => (value ? [] : finding('element-missing', field)));

  const held = account && currencyOf(account, terms, state);
  if (account && state && !held) faults.push(finding('unknown-account', account));
  // The currency defaults to the fund's, so that 1,000 meant as yuan cannot be paid from a dollar account.
  const meant = currency ?? terms.currency;
  if (held && held !== meant) faults.push(finding('wrong-currency', account, meant, held));
  if (instruction.class && !terms.classes.some(({ id }) => id === instruction.class))
    faults.push(finding('unknown-class', instruction.class));
  if (arrivalDate && payDate && arrivalDate < payDate)
    faults.push(finding('arrival-too-early', 'arrivalDate', arrivalDate, payDate));
  return [...faults, ...checkAmount(instruction, meant, state)];
}
