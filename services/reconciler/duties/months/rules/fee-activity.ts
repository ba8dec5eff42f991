import type { ClosedDay, JournalEntry } from '../../../../../contracts/books/closed-day';
import type { Fee, FeePayment } from '../../../../../contracts/duties/fees';
import { monthOf } from '../../../../../shared/accounting/calendar/period';
import { ACCOUNT, CONTINGENT } from '../../../../../shared/accounting/chart/accounts';
import { decimal, money } from '../../../../../shared/accounting/decimal/decimal';

/** `class` is empty for a fee of the whole fund, and for a sales service fee that names none. */
export interface FeeKey {
  fee: Fee;
  class: string;
}

/** Why a fee became owed. `stated` means that a valuation table gave the balance. */
export type Cause = 'broughtForward' | 'accrued' | 'onRedemptions' | 'stated';

/** What was added to the fees that a book owes, and what was paid of them, over some days. */
export interface FeeActivity {
  changes: (FeeKey & { month: string; cause: Cause; amount: string })[];
  payments: (FeeKey & FeePayment)[];
}

const CAUSES: Partial<Record<JournalEntry['kind'], Cause>> = {
  'take-on': 'broughtForward',
  'fee-accrual': 'accrued',
  stated: 'stated',
};

function feeOwedIn(code: string, detail: string): FeeKey | undefined {
  if (code === ACCOUNT.salesServiceFeePayable) return { fee: 'sales-service', class: detail };
  if (code === ACCOUNT.custodyFeePayable) return { fee: 'custody', class: '' };
  if (code !== ACCOUNT.managementFeePayable) return undefined;
  return { fee: detail === CONTINGENT ? 'contingent' : 'management', class: '' };
}

/** Reads the postings to the fees payable, so that what is found outstanding is what the ledger says is owed. */
export function addFeeActivity(
  activity: FeeActivity,
  day: Pick<ClosedDay, 'date' | 'records'>,
  journal: readonly JournalEntry[],
): void {
  for (const { kind, event, subject, lines } of journal) {
    for (const { code, detail, amount } of lines) {
      const key = feeOwedIn(code, detail);
      // A payment in another currency counts at the rate of its own day, so later revaluations are ignored.
      if (!key || kind === 'exchange') continue;
      if (kind === 'cash') {
        const { date } = day.records.movements.find((movement) => movement.event === event) ?? day;
        activity.payments.push({ ...key, date, ref: subject, amount });
        continue;
      }
      // A Monday books the weekend's accruals, which may belong to the month before.
      const month = monthOf(kind === 'fee-accrual' ? subject : day.date);
      const cause = CAUSES[kind] ?? 'onRedemptions';
      const same = activity.changes.find(
        (each) => each.fee === key.fee && each.class === key.class && each.month === month && each.cause === cause,
      );
      if (same) same.amount = money(decimal(same.amount) - decimal(amount));
      else activity.changes.push({ ...key, month, cause, amount: money(-decimal(amount)) });
    }
  }
}
