import type { Finding, Missing } from '../../../../../../contracts/duties/limit-results';
import type { Supervision } from '../../../../../../contracts/terms/limits';
import type { Terms } from '../../../../../../contracts/terms/terms';
import type { Calendar } from '../../../../../../shared/accounting/calendar/calendar';
import type { Lists } from './lists';
import type { Item, Portfolio } from './portfolio';

/** Others of the manager's funds, of one kind. With no `holdings`, it is one fund that has not closed the day. */
export interface OtherFunds {
  supervision?: Supervision;
  holdings?: readonly Item[];
}

/** What limits are judged by, apart from the book. */
export interface LimitInputs {
  terms: Terms;
  valuationDays: Calendar;
  lists: Lists;
  /** Unknown where only this fund's books are at hand. */
  otherFunds: readonly OtherFunds[] | undefined;
}

export interface LimitContext extends LimitInputs {
  portfolio: Portfolio;
  turnover: Turnover;
}

/** What a shape makes of one limit. With no findings, it could not even tell what the subjects are. */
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

/** The only thing that limits carry from day to day, so that a day does not have to read its year. */
export type Turnover = readonly Tally[];
