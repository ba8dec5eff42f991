import type { BookState } from '../../../../../contracts/books/closed-day';
import type { Notice } from '../../../../../contracts/duties/authorisations';
import type { Terms } from '../../../../../contracts/terms/terms';
import { workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { Clock } from './timing';

/** What a fund's instructions are checked against at one moment. */
export interface InstructionContext extends Clock {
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

/** Whether the custodian's book lacks the close of a working day before today. */
export const isBehind = ({ calendar, today }: InstructionContext, { date }: BookState): boolean =>
  workingDayAfter(calendar, date) < today;
