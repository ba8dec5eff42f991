import type { Missing } from '../../../../../../contracts/duties/limit-results';
import type { Instrument } from '../../../../../../contracts/events/instruments';
import type { Filter, Selection } from '../../../../../../contracts/terms/limits';
import { monthsAfter } from '../../../../../../shared/accounting/calendar/period';
import type { Lists } from './lists';
import { nameKey } from './name-key';
import type { Item } from './portfolio';

/** Whether an item fits a filter, or else the missing fact that would decide it. */
export type Fit = boolean | Missing;

export const isMissing = (fit: unknown): fit is Missing => typeof fit === 'object' && fit !== null;

const all = (fits: Fit[]): Fit => !fits.includes(false) && (fits.find(isMissing) ?? true);
const any = (fits: Fit[]): Fit => fits.includes(true) || (fits.find(isMissing) ?? false);
const not = (fit: Fit): Fit => (isMissing(fit) ? fit : !fit);

type Described = Exclude<keyof Instrument & Missing['what'], 'tags'>;

export const lacking = ({ security, instrument }: Item, what: Missing['what']): Missing => ({
  what: instrument ? what : 'reference-data',
  of: security,
});

/** A field of the item's reference data, or that it is missing. */
export const fieldOf = (item: Item, field: Described): string | Missing =>
  item.instrument?.[field] ?? lacking(item, field);

export function withField<T>(item: Item, field: Described, use: (value: string) => T): T | Missing {
  const value = fieldOf(item, field);
  return isMissing(value) ? value : use(value);
}

export const among = (names: readonly string[]) => (name: string) =>
  names.some((each) => nameKey(each) === nameKey(name));

function fitsFilter(item: Item, filter: Filter, date: string, lists: Lists): Fit {
  const { kinds, currencies, side, tags, markets, countries, countryOn, dueWithinMonths, locked } = filter;
  const { instrument } = item;
  if (item.mayBe && kinds && !item.mayBe.some((kind) => kinds.includes(kind))) return false;
  if ((item.unidentified || item.mayBe) && (kinds || currencies)) return lacking(item, 'reference-data');
  if (kinds && !kinds.includes(item.kind)) return false;
  if (currencies && !currencies.includes(item.currency)) return false;
  if (side && (side === 'short') !== item.quantity < 0n) return false;
  const fits: Fit[] = [];
  // A table shows some of a holding's tags, and never that it lacks one.
  const tagged = tags && instrument?.tags?.some(among(tags));
  if (tags) fits.push((item.drafted ? tagged || undefined : tagged) ?? lacking(item, 'tags'));
  if (locked !== undefined)
    fits.push(
      instrument && !item.drafted ? (instrument.lockedUntil ?? '') > date === locked : lacking(item, 'reference-data'),
    );
  if (markets) fits.push(withField(item, 'market', among(markets)));
  if (countries) fits.push(withField(item, 'country', among(countries)));
  if (countryOn) {
    const noList: Missing = { what: 'list', of: countryOn };
    fits.push(withField(item, 'country', (country) => lists.has(countryOn, country, date) ?? noList));
  }
  if (dueWithinMonths) fits.push(withField(item, 'maturity', (due) => due <= monthsAfter(date, dueWithinMonths)));
  return all(fits);
}

export function fitsSelection(item: Item, selection: Selection, date: string, lists: Lists): Fit {
  const fit = (filter: Filter) => fitsFilter(item, filter, date, lists);
  const taken = any([selection, ...(selection.or ?? [])].map(fit));
  return taken !== false && all([taken, not(any((selection.except ?? []).map(fit)))]);
}

/** The items that fit the selection, and those that may fit. For the latter, `doubt` is the missing fact. */
export function select<T extends Item>(items: readonly T[], selection: Selection, date: string, lists: Lists) {
  return items.flatMap((item) => {
    const fit = fitsSelection(item, selection, date, lists);
    return fit === false ? [] : { item, doubt: isMissing(fit) ? fit : undefined };
  });
}
