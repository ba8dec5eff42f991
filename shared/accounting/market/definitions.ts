import type { BookFlag, Close, Definition } from '../../../contracts/books/closed-day';
import type { InstrumentDefined } from '../../../contracts/events/events';
import { Instrument } from '../../../contracts/events/instruments';
import { indexBy, orderBy } from '../../base/collections';
import { canonicalJson } from '../../base/digest';
import { addDays } from '../calendar/date';

const FIELDS = Object.keys(Instrument.properties) as (keyof Instrument)[];

/** How long reference data outlasts its instrument, so that a late trade in it is still known for what it is. */
const KEPT_DAYS = 92;

/** For each security, the day on which its definition was dropped, along with its prices up to that day. */
type Forgotten = Map<string, string>;

export const outlives = ({ security, date }: Close, forgotten: Forgotten): boolean =>
  forgotten.size === 0 || date > (forgotten.get(security) ?? '');

/**
 * The day on which the instrument is forgotten, if that is by `date`. It depends on the definition alone, so it is the
 * same for every fund.
 */
function forgottenOn({ maturity, pricedAs, lockedUntil, origin }: Definition, date: string): string | undefined {
  const end = maturity ?? (pricedAs && lockedUntil);
  if (!end || end >= date) return undefined;
  const after = addDays(end, KEPT_DAYS + 1);
  const day = after > origin.date ? after : origin.date;
  return day <= date ? day : undefined;
}

/**
 * Brings reference data up to date. A definition takes the place of the one before, whole. `renewed` has the securities
 * that were defined again after their instrument was due to be forgotten.
 */
export function latestDefinitions(before: readonly Definition[], defined: readonly InstrumentDefined[]) {
  const definitions = indexBy(before, ({ security }) => security);
  const flags = new Map<string, BookFlag>();
  const renewed: Forgotten = new Map();
  for (const event of defined) {
    const { id, security, date } = event;
    const stated = FIELDS.flatMap((field) => (event[field] === undefined ? [] : [[field, event[field]]]));
    const origin = { date, event: id, market: event.fund === undefined };
    const definition: Definition = { ...Object.fromEntries(stated), origin };
    const rival = definitions.get(security);
    if (rival?.origin.date !== date || rival.origin.market !== origin.market) flags.delete(security);
    else if (canonicalJson({ ...rival, origin }) !== canonicalJson(definition)) {
      flags.set(security, { code: 'contradiction', subject: security, value: id });
    }
    const forgotten = rival && forgottenOn(rival, date);
    if (forgotten && forgotten < date) renewed.set(security, forgotten);
    definitions.set(security, definition);
  }
  return { definitions, renewed, flags: [...flags.values()] };
}

/** The definitions that are worth carrying past a day, and the securities that have ended for good. */
export function keptDefinitions(definitions: Iterable<Definition>, held: ReadonlySet<string>, date: string) {
  const kept: Definition[] = [];
  const ended: Forgotten = new Map();
  for (const definition of definitions) {
    const forgotten = !held.has(definition.security) && forgottenOn(definition, date);
    if (forgotten) ended.set(definition.security, forgotten);
    else kept.push(definition);
  }
  return { kept: kept.sort(orderBy(({ security }) => security)), ended };
}
