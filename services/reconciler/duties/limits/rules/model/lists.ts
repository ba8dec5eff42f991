import type { ListsFile } from '../../../../../../contracts/duties/limit-cases';
import type { ListName } from '../../../../../../contracts/terms/limits';
import { nameKey } from './name-key';

/** A fund's lists and consents, by date. */
export class Lists {
  private readonly keys = new Map<object, Set<string>>();

  /** The versions come in the order of their dates. */
  constructor(private readonly held: ListsFile = {}) {}

  /** Undefined if no version of the list is in force. */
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
