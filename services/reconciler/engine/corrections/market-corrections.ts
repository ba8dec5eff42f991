import type { Close, ClosedDay } from '../../../../contracts/books/closed-day';
import type { BookEvent, PricesPublished } from '../../../../contracts/events/events';
import { ECONOMIC_FIELDS } from '../../../../contracts/events/instruments';
import type { Terms } from '../../../../contracts/terms/terms';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { Catalogue } from '../../../../shared/accounting/instruments/catalogue';
import { canonicalJson } from '../../../../shared/base/digest';
import { allPrices, definitionAsEvent, type Origin, pricesAsEvents, ratesAsEvents } from './as-events';

// A correction is the fund's own event. On its date it beats one of every fund, but it contradicts another of the
// fund's own, so that one is replaced.

/** One day of the book to be corrected, and of the one that it is to follow. */
export interface Compared {
  ours: ClosedDay;
  theirs: ClosedDay;
  terms: Terms;
}

/** Takes the days in order, and gives the events for each. It remembers what its earlier ones have put in force. */
export type Corrector = (day: Compared) => BookEvent[];

const ownOn = ({ date }: ClosedDay): Origin => ({ event: '', date, market: false });
const isRival = (held: Origin | undefined, { date }: ClosedDay) => held?.date === date && !held.market;
const isFresh = (held: Origin | undefined, { previousDate = '' }: ClosedDay) => !!held && held.date > previousDate;

const isEconomic = ([field]: [string, unknown]) => ECONOMIC_FIELDS.some((name) => name === field);

/** What only describes the instrument stays the book's own, as its limits are checked on that. */
export function definitionCorrector(security: string): Corrector {
  let corrected: string | undefined;
  return ({ ours, theirs, terms }) => {
    const [held, right] = [ours, theirs].map(({ state }) => state.instruments?.find((it) => it.security === security));
    // Without reference data a book takes it as a share, which is all that a definition can say of having none.
    const share = { security, kind: 'share', currency: terms.currency } as const;
    const economicsOf = (instrument: object = share) =>
      Object.fromEntries(Object.entries(instrument).filter(isEconomic));
    const wanted = economicsOf(right);
    if (isFresh(held?.origin, ours)) corrected = undefined;
    if ((corrected ?? canonicalJson(economicsOf(held))) === canonicalJson(wanted)) return [];
    corrected = canonicalJson(wanted);
    const description = Object.fromEntries(Object.entries(held ?? right ?? {}).filter((entry) => !isEconomic(entry)));
    const event = definitionAsEvent(ours.fund, { ...share, ...description, ...wanted, origin: ownOn(ours) });
    return [isRival(held?.origin, ours) ? { ...event, replaces: held?.origin.event } : event];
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
    const rival = isRival(held, ours) ? held?.event : undefined;
    const others = ours.state.rates?.filter((each) => each !== held && !each.market && each.event === rival) ?? [];
    const quotes = [...others, right].map((quote) => ({ ...quote, ...ownOn(ours) }));
    return ratesAsEvents(terms, quotes).map((event) => ({ ...event, ...(rival && { replaces: rival }) }));
  };
}

/** The event that takes one security out of one of the fund's own price events, and leaves its others. */
function without({ fund, state }: ClosedDay, { event: target, date, security }: Close): BookEvent {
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

    // A line's own price gives way only to a newer one of its own.
    const onItsOwn = held?.security === security && right.security !== security && !wronglyAgreed;
    const wanted: Close = { ...right, ...ownOn(ours), ...(onItsOwn && { security, source: 'technique' }) };
    if (wanted.source === 'agreed' && (wanted.until ?? '') < wanted.date) wanted.until = undefined;
    corrected = wanted;
    const rivals = allPrices(ours.state).filter(
      (each) =>
        !withdrawn.has(each.event) &&
        ((each === held && wronglyAgreed && right.source !== 'agreed') ||
          (each.security === wanted.security && isRival(each, ours))),
    );
    for (const { event } of rivals) withdrawn.add(event);
    return merged([...rivals.map((rival) => without(ours, rival)), ...pricesAsEvents(ours.fund, [wanted])]);
  };
}

/** One replacement says it more plainly than a withdrawal and a new price of the same kind. */
function merged(events: BookEvent[]): BookEvent[] {
  const [old, price, more] = events;
  if (!old || price?.type !== 'prices.published' || more || old.date !== price.date) return events;
  if (old.type === 'event.cancelled') return [{ ...price, replaces: old.target }];
  const { source, until, prices, replaces } = old as PricesPublished;
  if (source !== price.source || until !== price.until) return events;
  return [{ ...price, prices: { ...prices, ...price.prices }, replaces }];
}
