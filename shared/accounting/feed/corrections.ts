import type { BookEvent } from '../../../contracts/events/events';
import { byCodePoint, groupBy } from '../../base/collections';

/** One event voiding another. Both ids are in one set: a fund's, or that of the events without a fund. */
export interface Link {
  id: string;
  target: string;
  kind: 'replaces' | 'cancels';
}

export function linksOf(event: BookEvent): Link[] {
  const links: Link[] = [];
  if (event.replaces !== undefined) links.push({ id: event.id, target: event.replaces, kind: 'replaces' });
  if (event.type === 'event.cancelled') links.push({ id: event.id, target: event.target, kind: 'cancels' });
  return links;
}

export interface Corrections {
  /** The ids of the events that do not stand. */
  voided: Set<string>;
  /** For the winner and the losers of rival replacements: the event that they replace, and the one that stands. */
  rivalries: Map<string, { target: string; winner: string }>;
}

/**
 * Works out which events stand. The answer depends on the set of links alone, never on their order.
 * A target stays void whatever becomes of its correction. Of rival replacements the greater id stands, with whatever
 * has replaced it in turn; one that was cancelled is no longer a rival.
 */
export function resolveCorrections(links: readonly Link[]): Corrections {
  const voided = new Set(links.map(({ target }) => target));
  const rivalries: Corrections['rivalries'] = new Map();
  const replacements = links.filter(({ kind }) => kind === 'replaces');
  const successors = groupBy(replacements, ({ target }) => target);
  const correctors = new Set(replacements.map(({ id }) => id));

  // Each event replaces at most one other, so these form trees. Visiting them leaves first needs no recursion.
  const topDown = [...successors.keys()].filter((id) => !correctors.has(id));
  for (const id of topDown) for (const next of successors.get(id) ?? []) topDown.push(next.id);
  const survivors = new Map<string, string>();
  for (const target of topDown.reverse()) {
    const [winner, ...losers] = (successors.get(target) ?? [])
      .sort((a, b) => byCodePoint(b.id, a.id))
      .flatMap(({ id }) => survivors.get(id) ?? []);
    if (winner === undefined) {
      if (!voided.has(target)) survivors.set(target, target);
      continue;
    }
    survivors.set(target, winner);
    for (const loser of losers) {
      voided.add(loser);
      rivalries.set(loser, { target, winner }).set(winner, { target, winner });
    }
  }
  return { voided, rivalries };
}
