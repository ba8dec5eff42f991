import { type BothSides, SIDES } from '../../../../contracts/primitives';
import type { Terms } from '../../../../contracts/terms/terms';
import { todayFor } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { setConditions } from '../../core/alerts/conditions';
import { NEVER } from '../../core/context/duty';
import type { Books, FundView } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { recordsAbout } from '../../core/storage/audit';
import type { Condition } from '../../core/storage/bodies';
import { isRestating } from '../../core/storage/funds';
import type { BookMonth } from './rules/book-month';
import { monthResult } from './storage/month-results';
import { storeNextMonth } from './storage/stored-months';

export interface WatchedMonths {
  rules: Rules;
  months: BothSides<readonly BookMonth[]>;
  today: string;
  /** The day on which Twinbook first knew the fund. Deadlines before it are history, and alert no one. */
  since: string;
}

interface MonthlyWatch {
  /** The row of `month_results` that remembers the inputs of the last review. */
  resultName: string;
  /** What the subjects of its conditions start with. */
  conditionPrefix: string;
  /** The subject of the audit records that the review reads. A new record causes a new review. */
  auditSubject: string;
  /** A fund is watched if this holds for any version of its terms. */
  appliesTo(terms: Terms): boolean;
  /** Everything that is wrong, by the subject of its condition. */
  review(tx: FundTransaction, watched: WatchedMonths): Promise<Map<string, Condition | undefined>>;
}

/** A book that is closing or restating days. Its months may lack days that it is about to have again. */
export const busyBook = (books: Books) =>
  SIDES.find((side) => isRestating(books[side]) || books[side].digest !== books[side].adopted);

async function lastRecordAbout(tx: FundTransaction, subject: string): Promise<number> {
  const records = recordsAbout(tx, tx.fund, subject).clearOrderBy().orderBy('seq', 'desc');
  return (await records.limit(1).executeTakeFirst())?.seq ?? 0;
}

/**
 * Makes the watch of a duty that reads both books' months. It reads no month unless the date, the rules, a book or the
 * duty's audit records have changed since its last review.
 */
export function monthlyWatch({ resultName, conditionPrefix, auditSubject, appliesTo, review }: MonthlyWatch) {
  const lastReview = monthResult<true>(resultName);
  return async (tx: FundTransaction, { row, books, rules }: FundView): Promise<number> => {
    const { fund, nowMs } = tx;
    if (busyBook(books)) return NEVER;
    if (!rules.terms.versions.some(appliesTo)) {
      await setConditions(tx, conditionPrefix, new Map());
      return NEVER;
    }
    const today = todayFor(rules, nowMs);
    const inputs = [today, ...SIDES.map((side) => books[side].adopted), await lastRecordAbout(tx, auditSubject)];
    const reviewed = await lastReview(tx, fund, rules, inputs);
    if (reviewed.cached) return NEVER;

    const [manager, custodian] = [await storeNextMonth(tx, 'manager'), await storeNextMonth(tx, 'custodian')];
    if (!manager || !custodian) return nowMs;
    const watched = { rules, months: { manager, custodian }, today, since: todayFor(rules, row.since ?? nowMs) };
    await setConditions(tx, conditionPrefix, await review(tx, watched));
    await reviewed.store(tx, true);
    return NEVER;
  };
}
