import type { Close, ClosedDay } from '../../../../contracts/books/closed-day';
import type { BookEvent, PricesPublished } from '../../../../contracts/events/events';
import { ECONOMIC_FIELDS } from '../../../../contracts/events/instruments';
import type { Terms } from '../../../../contracts/terms/terms';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { Catalogue } from '../../../../shared/accounting/instruments/catalogue';
import { canonicalJson } from '../../../../shared/base/digest';
import { allPrices, definitionAsEvent, type Origin, pricesAsEvents, ratesAsEvents } from './as-events';

// A correction is an event of the fund's own. It overrides a market-wide event of the same date. It would contradict
// another of the fund's own events of that date, so it replaces that one.

/** One day of the book to be corrected, and of the one that it is to follow. */
export interface DayPair {
  ours: ClosedDay;
  theirs: ClosedDay;
  terms: Terms;
}

/**
 * Is called for each day in order, and returns the corrections for that day. It remembers its earlier corrections, so
 * that it does not repeat one that is still in force.
 */
export type Corrector = (day: DayPair) => BookEvent[];

const ownOrigin = ({ date }: ClosedDay): Origin => ({ event: '', date, market: false });
const isOwnOfDay = (held: Origin | undefined, { date }: ClosedDay) => held?.date === date && !held.market;
const isFresh = (held: Origin | undefined, { previousDate = '' }: ClosedDay) => !!held && held.date > previousDate;

const isEconomic = ([field]: [string, unknown]) => ECONOMIC_FIELDS.some((name) => name === field);

/**
 * Corrects the fields that affect value. The descriptive fields stay the book's own, because its limits are checked on
 * them.
 */
export function definitionCorrector(security: string): Corrector {
  let corrected: string | undefined;
  return ({ ours, theirs, terms }) => {
    const [held, right] = [ours, theirs].map(({ state }) => state.instruments?.find((it) => it.security === security));
    // A book with no reference data takes a security for a share, so a plain share is the definition that matches
    // having none.
    const share = { security, kind: 'share', currency: terms.currency } as const;
    const economicsOf = (instrument: object = share) =>
      Object.fromEntries(Object.entries(instrument).filter(isEconomic));
    const wanted = economicsOf(right);
    if (isFresh(held?.origin, ours)) corrected = undefined;
    if ((corrected ?? canonicalJson(economicsOf(held))) === canonicalJson(wanted)) return [];
    corrected = canonicalJson(wanted);
    const description = Object.fromEntries(Object.entries(held ?? right ?? {}).filter((entry) => !isEconomic(entry)));
    const event = definitionAsEvent(ours.fund, { ...share, ...description, ...wanted, origin: ownOrigin(ours) });
    return [isOwnOfDay(held?.origin, ours) ? { ...event, replaces: held?.origin.event } : event];
  };
}

export function rateCorrector(currency: string): Corrector {
  let corrected: string | undefined;
  return ({ ours, theirs, terms }) => {
    const [held, right] = [ours, theirs].map(({ state }) => state.rates?.find((each) => each.currency === currency));
    const spelt = (quote: typeof held) => quote && `${quote.quote} ${quote.perUsd}`;
    if (isFresh(held, ours)) corrected = undefined;
    if (!right || (corrected ?? spelt(held)) === spelt(right)) return [];
    corrected = spelt(right);
    const conflicting = isOwnOfDay(held, ours) ? held?.event : undefined;
    const others =
      ours.state.rates?.filter((each) => each !== held && !each.market && each.event === conflicting) ?? [];
    const quotes = [...others, right].map((quote) => ({ ...quote, ...ownOrigin(ours) }));
    return ratesAsEvents(terms, quotes).map((event) => ({ ...event, ...(conflicting && { replaces: conflicting }) }));
  };
}

/** The event that takes one security out of one of the fund's own price events, and leaves its others. */
function withdrawPrice({ fund, state }: ClosedDay, { event: target, date, security }: Close): BookEvent {
  const others = allPrices(state).filter((each) => each.event === target && !each.market && each.security !== security);
  const [rest] = pricesAsEvents(fund, others);
  return rest ? { ...rest, replaces: target } : { id: '', type: 'event.cancelled', fund, date, target };
}

/** `security` may be priced off another, whose price is then the one to correct. */
export function priceCorrector(security: string): Corrector {
  const withdrawn = new Set<string>();
  let corrected: Close | undefined;
  return ({ ours, theirs, terms }) => {
    const [held, right] = [ours, theirs].map(({ state }) => new Catalogue(state, terms).subject(security).close);
    if (!right) return [];
    const wronglyAgreed = held?.source === 'agreed' && (right.source !== 'agreed' || right.price !== held.price);
    if (isFresh(held, ours) || wronglyAgreed || (corrected?.until ?? ours.date) < ours.date) corrected = undefined;
    const inForce = corrected ?? held;
    if (inForce && decimal(inForce.price) === decimal(right.price) && !withdrawn.has(inForce.event)) return [];

    // A security that has a price of its own no longer follows the one that it is priced off, so it needs a newer price
    // of its own.
    const onItsOwn = held?.security === security && right.security !== security && !wronglyAgreed;
    const wanted: Close = { ...right, ...ownOrigin(ours), ...(onItsOwn && { security, source: 'technique' }) };
    if (wanted.source === 'agreed' && (wanted.until ?? '') < wanted.date) wanted.until = undefined;
    corrected = wanted;
    const conflicts = allPrices(ours.state).filter(
      (each) =>
        !withdrawn.has(each.event) &&
        ((each === held && wronglyAgreed && right.source !== 'agreed') ||
          (each.security === wanted.security && isOwnOfDay(each, ours))),
    );
    for (const { event } of conflicts) withdrawn.add(event);
    return asOneReplacement([
      ...conflicts.map((conflicting) => withdrawPrice(ours, conflicting)),
      ...pricesAsEvents(ours.fund, [wanted]),
    ]);
  };
}

/** Turns a withdrawal and a new price of the same kind into one replacement, which is easier to review. */
function asOneReplacement(events: BookEvent[]): BookEvent[] {
  const [old, price, more] = events;
  if (!old || price?.type !== 'prices.published' || more || old.date !== price.date) return events;
  if (old.type === 'event.cancelled') return [{ ...price, replaces: old.target }];
  const { source, until, prices, replaces } = old as PricesPublished;
  if (source !== price.source || until !== price.until) return events;
  return [{ ...price, prices: { ...prices, ...price.prices }, replaces }];
}
