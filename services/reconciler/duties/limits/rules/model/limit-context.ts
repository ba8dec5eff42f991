import type { Finding, Missing } from '../../../../../../contracts/duties/limit-results';
import type { Supervision } from '../../../../../../contracts/terms/limits';
import type { Terms } from '../../../../../../contracts/terms/terms';
import type { Calendar } from '../../../../../../shared/accounting/calendar/calendar';
import type { Lists } from './lists';
import type { Item, Portfolio } from './portfolio';

/**
 * The pooled holdings of the manager's other funds of one kind. Without `holdings`, it stands for one fund that has not
 * closed the day yet.
 */
export interface OtherFunds {
  supervision?: Supervision;
  holdings?: readonly Item[];
}

/** All that the limits need besides the fund's own book. */
export interface LimitInputs {
  terms: Terms;
  valuationDays: Calendar;
  lists: Lists;
  /** Undefined where only this fund's books are available, as in `replay`. */
  otherFunds: readonly OtherFunds[] | undefined;
}

/** All that a limit is evaluated on: one book at one close, and the other inputs. */
export interface LimitContext extends LimitInputs {
  portfolio: Portfolio;
  turnover: Turnover;
}

/** The result of one limit. `findings` is undefined if too much is missing even to list its subjects. */
export interface Outcome {
  findings: Finding[] | undefined;
  missing: Missing[];
}

/** One limit's trades of the year so far. Those that name no broker are under the empty name. */
interface Tally {
  limit: string;
  brokers: { broker: string; amount: string }[];
  unnamed: number;
  /** Why some of the year's trades could not be counted at all. */
  gap?: Missing;
}

/** The year's turnover by broker. It is carried from day to day, so that a check need not read the whole year. */
export type Turnover = readonly Tally[];
