import type { EventsByType, TypeWithRole } from '../../../contracts/events/event-roles';
import type { BookEvent } from '../../../contracts/events/events';
import { orderBy } from '../../base/collections';

/** A later day wins, then the fund's own event, then the greater id. */
export const byPrecedence = orderBy<BookEvent>(
  ({ date }) => date,
  ({ fund }) => fund ?? '',
  ({ id }) => id,
);

/** In rising order of precedence. */
export const eventsOfType = <T extends BookEvent['type']>(events: readonly BookEvent[], type: T) =>
  events.filter((event): event is Extract<BookEvent, { type: T }> => event.type === type).sort(byPrecedence);

/** A caller that needs every list asserts that none is left over, so that a new type of market event is not missed. */
export const marketEventsIn = (events: readonly BookEvent[]): { [T in TypeWithRole<'market'>]: EventsByType[T][] } => ({
  'instrument.defined': eventsOfType(events, 'instrument.defined'),
  'prices.published': eventsOfType(events, 'prices.published'),
  'rates.published': eventsOfType(events, 'rates.published'),
});
