import type { ListsFile } from '../../../../../../contracts/duties/limit-cases';
import type { Finding, Missing } from '../../../../../../contracts/duties/limit-results';
import type { ListName, Supervision } from '../../../../../../contracts/terms/limits';
import type { Terms } from '../../../../../../contracts/terms/terms';
import type { Calendar } from '../../../../../../shared/accounting/calendar/calendar';
import type { Item, Portfolio } from './portfolio';

/** Others of the manager's funds, of one kind. With no `holdings`, it is one fund that has not closed the day. */
export interface Sibling {
  supervision?: Supervision;
  holdings?: readonly Item[];
}

/** What limits are judged by, apart from the book. */
export interface Surroundings {
  terms: Terms;
  valuationDays: Calendar;
  lists: Lists;
  /** Unknown where only this fund's books are at hand. */
  siblings: readonly Sibling[] | undefined;
}

export interface Scene extends Surroundings {
  portfolio: Portfolio;
  turnover: Turnover;
}

/** What a shape makes of one limit. With no findings, it could not even tell what the subjects are. */
export interface Outcome {
  findings: Finding[] | undefined;
  missing: Missing[];
}

/** Case, spacing and the width of brackets differ between systems that mean the same firm. */
export const nameKey = (name: string): string => name.normalize('NFKC').replace(/\s+/g, '').toLowerCase();

/** A fund's lists and consents, by date. */
export class Lists {
  private readonly keys = new Map<object, Set<string>>();

  /** The versions come in the order of their dates. */
  constructor(private readonly held: ListsFile = {}) {}

  /** Unknown if no version of the list is in force. */
  has(list: ListName, name: string, date: string): boolean | undefined {
    return this.on(list, date)?.has(nameKey(name));
  }

  on(list: ListName, date: string): ReadonlySet<string> | undefined {
    const version = this.held.versions?.findLast((each) => each.list === list && each.effectiveFrom <= date);
    if (!version) return undefined;
    if (!this.keys.has(version)) this.keys.set(version, new Set(version.names.map(nameKey)));
    return this.keys.get(version);
  }

  consents(party: string, security: string, date: string): boolean {
    return !!this.held.consents?.some(
      (each) =>
        nameKey(each.party) === nameKey(party) &&
        (each.security ?? security) === security &&
        each.from <= date &&
        date <= each.until,
    );
  }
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
