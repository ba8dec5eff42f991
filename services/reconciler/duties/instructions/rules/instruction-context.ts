import type { BookState } from '../../../../../contracts/books/closed-day';
import type { Notice } from '../../../../../contracts/duties/authorisations';
import type { Terms } from '../../../../../contracts/terms/terms';
import { workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { Clock } from './timing';

/** All that the custodian has before it when it looks at a fund's instructions. */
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

export const isBehind = ({ calendar, today }: InstructionContext, { date }: BookState): boolean =>
  workingDayAfter(calendar, date) < today;
