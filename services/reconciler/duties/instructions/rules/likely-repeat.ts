import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import type { InstructionPurpose } from '../../../../../contracts/terms/instructions';
import { daysBetween } from '../../../../../shared/accounting/calendar/date';
import { workingDayFrom } from '../../../../../shared/accounting/terms/deadlines';
import { type Payment, paymentOf } from './instruction';
import type { InstructionContext } from './instruction-context';

/**
 * How many days apart two payments under one document count as repeats. It is less than a month, so that monthly
 * instalments do not.
 */
export const DOCUMENT_DAYS = 25;

/** Payments for these purposes often have the same amount and reason on successive days. */
const DAILY_PURPOSES: InstructionPurpose[] = ['investment', 'futures-margin', 'transfer', 'exchange'];

/** Text without its case, spacing, punctuation and character width, which differ when it is keyed in again. */
export const textKey = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(/[\s\p{P}\p{Cf}]/gu, '')
    .toLowerCase() || text;

type Stated = string | undefined;
const same = (one: Stated, other: Stated): boolean => !!one && !!other && textKey(one) === textKey(other);
const differ = (one: Stated, other: Stated): boolean => !!one && !!other && !same(one, other);

/** Whether two texts differ only by added words, such as 重发 ("resent"). Added digits make them different. */
function alike(one: Stated, other: Stated): boolean {
  const [short = '', long = ''] = [one, other].map((text) => textKey(text ?? '')).sort((a, b) => a.length - b.length);
  return short !== '' && long.includes(short) && !/\d/.test(long.replace(short, ''));
}
const unlike = (one: Stated, other: Stated): boolean => !!one && !!other && !alike(one, other);

function sameParty(one: Payment, other: Payment): boolean {
  if (one.trade?.side === 'sell' || other.trade?.side === 'sell') return one.trade?.side === other.trade?.side;
  if (same(one.payee?.account, other.payee?.account)) return true;
  // The payee's account may have been corrected, so name and reason count too. Not for transfers, because all of the
  // fund's own accounts have the same name.
  return one.purpose !== 'transfer' && same(one.payee?.name, other.payee?.name) && same(one.reason, other.reason);
}

/** Whether the two instructions' own fields show that they pay for different things. */
const statedAsDifferent = (one: Payment, other: Payment): boolean =>
  unlike(one.document, other.document) ||
  differ(one.class, other.class) ||
  differ(one.trade?.security, other.trade?.security) ||
  differ(one.trade?.dealtOn, other.trade?.dealtOn) ||
  (one.purpose !== other.purpose && unlike(one.reason, other.reason) && !alike(one.document, other.document));

/** Whether a payment is likely to be the one that another instruction asks for. */
export function isLikelyRepeat(
  payment: Payment,
  tracked: TrackedInstruction,
  { calendar, terms, settings, today }: InstructionContext,
) {
  const other = paymentOf(tracked);
  const sumOf = ({ amount, currency = terms.currency }: Payment) => `${amount} ${currency}`;
  if (sumOf(payment) !== sumOf(other) || !sameParty(payment, other) || statedAsDifferent(payment, other)) return false;

  const [day, othersDay] = [workingDayFrom(calendar, payment.payDate), workingDayFrom(calendar, other.payDate)];
  if ([othersDay, tracked.dueDate, tracked.paid?.date].includes(day)) return true;
  // A late instruction is often sent again with a new date, while the first would still be paid.
  if (tracked.status !== 'executed' && othersDay < today) return true;
  const apart = Math.abs(daysBetween(other.payDate, payment.payDate));
  if (same(payment.trade?.dealtOn, other.trade?.dealtOn)) return apart <= DOCUMENT_DAYS;
  if (DAILY_PURPOSES.includes(payment.purpose) || settings.repeatDays === 0) return false;
  if (alike(payment.document, other.document) && apart <= DOCUMENT_DAYS) return true;
  return alike(payment.reason, other.reason) && apart <= settings.repeatDays;
}
