import type { BookFlag, BookState, ClosedDay, Waiting } from '../../../contracts/books/closed-day';
import type { BookEvent, DayClosed } from '../../../contracts/events/events';
import { must, orderBy } from '../../base/collections';
import { quoted } from '../../base/input-error';
import { addDays } from '../calendar/date';
import { unknownClassIn } from '../events/parse-event';
import { Unbookable } from '../events/unbookable';
import { closeDay } from '../ledger/closing/close-day';
import { openBook } from '../ledger/stated/open-book';
import { isRecordEvent, stateDay } from '../ledger/stated/state-day';
import { orNone } from '../market/market';
import type { Rules } from '../terms/rules';
import { type EventFilter, type Feed, marketFor, standing, standingApart } from './feed';
import { marketAtTakeOn } from './market-at-take-on';
import { hasOwnEvents, isKeptFromEvents, laterTableDate, tablesOn } from './missing-days';
import { overCounts } from './over-count';

export type Step = { day: ClosedDay; waiting?: undefined } | { day?: undefined; waiting: Waiting };

const wait = (code: Waiting['code'], date: string | undefined, reason: string): Step => ({
  waiting: { code, date, reason },
});
const byId = orderBy<BookEvent>(({ id }) => id);

export const waitForClosing = (date: string, more = ''): Step =>
  wait('day-closed', date, `day.closed has not arrived for ${date}${more}`);

/**
 * Closes the book's next day after `previous`, or takes the fund on, or says what the book is waiting for.
 * Days up to `fileEnd` need no `day.closed`, because a file's end says that nothing more is coming.
 */
export const nextDay = (feed: Feed, previous: BookState | undefined, rules: Rules, fileEnd = ''): Promise<Step> =>
  previous
    ? orWait(rules.valuationDays.after(previous.date), dayAfter(feed, previous, rules, fileEnd))
    : orWait(undefined, takeOn(feed, rules));

const orWait = <T>(date: string | undefined, step: Promise<T>): Promise<T | Step> =>
  step.catch((error: unknown) => {
    if (!(error instanceof Unbookable)) throw error;
    return wait(error.waitsFor, date, `${date ?? 'the take-on'} cannot be valued: ${error.message}`);
  });

async function dayAfter(feed: Feed, previous: BookState, rules: Rules, fileEnd: string): Promise<Step> {
  const { calendar } = rules;
  const date = rules.valuationDays.after(previous.date);
  if (!date) {
    const gap = addDays(calendar.endFrom(addDays(previous.date, 1)), 1);
    const remedy = `extend it with PUT /v1/calendars/${calendar.name}, or give replay --calendar FILE`;
    return wait('calendar', gap, `calendar ${calendar.name} does not cover ${gap}. The events are kept; ${remedy}`);
  }

  const window = { after: previous.date, through: date };
  const stated = await statedDay(feed, previous, date, rules);
  if (stated) return stated;
  const closings = await closingsIn(feed, window);
  // Monday waits until a weekend's day.closed has all its events, but only Monday's own day.closed closes Monday.
  const closing = closings.findLast((event) => event.date === date);
  if (!closing) {
    const ended = date <= fileEnd;
    const mayBeMissing = !ended || !(await isKeptFromEvents(feed, previous.date, date));
    const later = mayBeMissing && (await laterTableDate(feed, date, rules));
    const last = later && rules.valuationDays.between(previous.date, later).at(-1);
    if (later && last && !(await hasOwnEvents(feed, previous.date, last))) {
      const missing: BookFlag = { code: 'days-missing', subject: date, value: last };
      return must(await orWait(later, statedDay(feed, previous, later, rules, [missing])), 'a table');
    }
    const behind = later
      ? `; the table of ${later} waits too, as the days before it have events that it would lose`
      : '';
    if (!ended) return waitForClosing(date, behind);
  }
  const unmet = await unmetAmong(feed, closings);
  if (unmet) return wait('events', date, unmet);

  const own = await standingApart(feed.own, window);
  const market = await marketFor(feed, window, own);
  const terms = rules.terms.on(date);
  // An event accepted before its terms can name a class that they lack. A NAV without it would be wrong in both books.
  const unbookable = own.events.filter((event) => unknownClassIn(event, terms)).sort(byId)[0];
  if (unbookable) return waitForClass(unbookable, date, rules);
  const input = {
    fund: terms.fund,
    date,
    events: own.events.concat(market.events),
    trades: own.trades,
    closingEvent: closing?.id ?? 'end-of-file',
    flags: [...own.flags, ...market.flags],
  };
  const notes = await overCounts(feed, closings, own);
  return { day: { ...closeDay(previous, input, rules), notes: orNone(notes) } };
}

/** A valuation table closes its day by itself. Of two, the greater id stands. */
async function statedDay(
  feed: Feed,
  previous: BookState,
  date: string,
  rules: Rules,
  missing: BookFlag[] = [],
): Promise<Step | undefined> {
  const tables = await tablesOn(feed, date);
  const rivals = tables.events.filter((event) => event.type === 'day.stated').sort(byId);
  const table = rivals.pop();
  if (!table) return undefined;
  if (unknownClassIn(table, rules.terms.on(date))) return waitForClass(table, date, rules);
  const window = { after: previous.date, through: date };
  const own = await standing(feed.own, window);
  const events = own.events.concat((await marketFor(feed, window, own)).events);
  const flags = rivals.map(({ id }): BookFlag => ({ code: 'contradiction', subject: id, value: table.id }));
  return { day: stateDay(previous, table, events, [...missing, ...tables.flags, ...flags], rules) };
}

export async function closingsIn(feed: Feed, window: EventFilter): Promise<DayClosed[]> {
  const { events } = await standing(feed.own, { ...window, type: 'day.closed' });
  return events.filter((event) => event.type === 'day.closed').sort(byId);
}

/** Says which events are still missing for the first `day.closed` that lacks any. */
export async function unmetAmong(feed: Feed, closings: readonly DayClosed[]): Promise<string | undefined> {
  for (const event of closings) {
    const shortfall = await shortfallOf(feed, event);
    if (shortfall) return `day.closed ${quoted(event.id)} of ${event.date} is not met: ${shortfall}`;
  }
  return undefined;
}

async function shortfallOf(feed: Feed, { date, eventCount = 0, awaits = [] }: DayClosed): Promise<string | undefined> {
  const others = (await feed.own.countOn(date)) - 1;
  if (others < eventCount) return `eventCount is ${eventCount}, and ${others} have arrived`;
  const lacking = await feed.market.lacks(await feed.own.lacks(awaits));
  if (lacking.length === 0) return undefined;
  return `it awaits ${lacking.slice(0, 5).map(quoted).join(', ')}${lacking.length > 5 ? ' and more' : ''}`;
}

function waitForClass(event: BookEvent, date: string, rules: Rules): Step {
  const fault = unknownClassIn(event, rules.terms.on(date))?.reason;
  return wait('terms', date, `event ${quoted(event.id)}: ${fault} in force on ${date}; correct the event or the terms`);
}

async function takeOn(feed: Feed, rules: Rules): Promise<Step> {
  const openings = await standing(feed.own, { type: 'fund.opened' });
  const rivals = openings.events.filter((event) => event.type === 'fund.opened').sort(byId);
  const opening = rivals.pop();
  if (!opening) return wait('take-on', undefined, 'no fund.opened event has been accepted');
  const { id, date } = opening;
  if (!rules.terms.covers(date)) {
    return wait('terms', date, `no terms are in force on the take-on date, ${date}; add a version effective by then`);
  }
  if (unknownClassIn(opening, rules.terms.on(date))) return waitForClass(opening, date, rules);

  const own = await standing(feed.own, { through: date });
  const market = await marketAtTakeOn(feed, date, own.events);
  const flags: BookFlag[] = [
    ...openings.flags,
    ...rivals.map((rival): BookFlag => ({ code: 'contradiction', subject: rival.id, value: id })),
    ...own.events
      .filter(isRecordEvent)
      .sort(byId)
      .map((event): BookFlag => ({ code: 'unbooked-event', subject: event.id, value: event.date })),
  ];
  return { day: openBook(opening, own.events.concat(market), flags, rules) };
}
