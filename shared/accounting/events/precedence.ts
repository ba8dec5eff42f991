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
