import type { EventRemark, Seen } from '../../../contracts/books/corrections';
import type { BookEvent } from '../../../contracts/events/events';
import type { Terms } from '../../../contracts/terms/terms';
import { explainRemark } from '../../../contracts/wording/corrections';
import { conflictWith, parseEvent, storedEvent, unknownClassIn } from '../../accounting/events/parse-event';
import { type Link, linksOf, resolveCorrections } from '../../accounting/feed/corrections';
import { groupBy } from '../../base/collections';
import { idsIn, type StoredEvents } from '../storage/stored-events';

export function remark(code: EventRemark['code'], event: string, detail?: string): EventRemark {
  return { code, event, detail, message: explainRemark({ code, event, detail }, 'en') };
}

/** Parses a correction's events. Returns them all, those that are new to the book, and why intake would refuse any. */
export async function parseCorrection(stored: StoredEvents, values: readonly unknown[], fund: string, terms?: Terms) {
  const problems: EventRemark[] = [];
  const events = new Map<string, BookEvent>();
  for (const [index, value] of values.entries()) {
    const parsed = parseEvent(JSON.stringify(value));
    if (parsed.refusal) {
      problems.push(remark('invalid', parsed.refusal.eventId ?? `#${index + 1}`, parsed.refusal.reason));
      continue;
    }
    const { event } = parsed;
    const fault = event.fund === fund ? terms && unknownClassIn(event, terms)?.reason : `fund must be ${fund}`;
    const earlier = events.get(event.id);
    if (fault) problems.push(remark('invalid', event.id, fault));
    else if (earlier && conflictWith(earlier, event)) problems.push(remark('id-taken', event.id));
    else events.set(event.id, event);
  }
  const held = await stored.find([...events.keys()]);
  for (const event of events.values()) {
    const body = held.get(event.id)?.body;
    if (body && conflictWith(storedEvent(body), event)) problems.push(remark('id-taken', event.id));
  }
  const all = [...events.values()];
  return { all, fresh: all.filter(({ id }) => !held.has(id)), problems };
}

/** Finds the events that would not stand, and the targets that someone else has corrected first. */
export async function examineLinks(stored: StoredEvents, all: BookEvent[], fresh: BookEvent[], seen: Seen) {
  const added = fresh.flatMap(linksOf);
  const ownIds = new Set(all.map(({ id }) => id));
  const held = await stored.families([...ownIds, ...idsIn(added)]);
  const { voided, rivalries } = resolveCorrections([...held, ...added]);
  const others = held.filter(({ id }) => !ownIds.has(id));
  const against = groupBy(others, ({ target }) => target);
  const correctors = await stored.find(others.map(({ id }) => id));
  const isUnseen = ({ id }: Link) => (correctors.get(id)?.seq ?? 0) > seen.events;
  const replacements = groupBy(
    [...others, ...added].filter(({ kind }) => kind === 'replaces'),
    ({ target }) => target,
  );
  const livesOn = ({ id }: Link) => {
    // A set's iterator also visits what is added on the way.
    const line = new Set([id]);
    for (const each of line) for (const next of replacements.get(each) ?? []) line.add(next.id);
    return [...line].some((each) => !voided.has(each));
  };

  const problems = all.filter(({ id }) => against.has(id)).map(({ id }) => remark('void', id));
  for (const link of added) {
    const replacing = replacements.get(link.target)?.filter((other) => other !== link) ?? [];
    const rival = rivalries.has(link.id) ? replacing[0] : undefined;
    // Cancelling an event leaves its replacement standing.
    const heir =
      link.kind === 'cancels' ? replacing.find((other) => !ownIds.has(other.id) && livesOn(other)) : undefined;
    const other = against.get(link.target)?.find(isUnseen) ?? rival ?? heir;
    if (other) problems.push(remark('target-changed', link.id, other.id));
  }
  const lacking = new Set(await stored.lacks(added.map(({ target }) => target).filter((id) => !ownIds.has(id))));
  const warnings = added.flatMap(({ id, target }) => (lacking.has(target) ? remark('target-missing', id, target) : []));
  return { problems, warnings, voided };
}
