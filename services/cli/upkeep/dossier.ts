import { Type } from '@sinclair/typebox';
import { pageOf } from '../../../contracts/api/api';
import { ClosedDay } from '../../../contracts/books/closed-day';
import { SIDES, Side } from '../../../contracts/primitives';
import { addDays, daysAfter } from '../../../shared/accounting/calendar/date';
import { periodNamed } from '../../../shared/accounting/calendar/period';
import { sortedUnion } from '../../../shared/base/collections';
import { InputError, messageOf } from '../../../shared/base/input-error';
import { restClient } from '../io/rest-client';

type Addresses = { url: string } & Partial<Record<`${Side}Url`, string>>;

const Dossier = Type.Object({ books: Type.Array(Type.Object({ book: Side, day: ClosedDay })) });

/** The reconciler's dossier of a day, joined with what only the books hold. */
export async function dossier(fund: string, date: string, addresses: Addresses): Promise<void> {
  const path = `funds/${encodeURIComponent(fund)}`;
  try {
    if (periodNamed(date)) {
      const period = await restClient(addresses.url).call(`/v1/${path}/periods/${date}/dossier`, Type.Unknown());
      return console.log(JSON.stringify(period));
    }
    const whole = await restClient(addresses.url).call(`/v1/${path}/days/${encodeURIComponent(date)}/dossier`, Dossier);
    const events: Partial<Record<Side, unknown[]>> = {};
    for (const side of SIDES) {
      const versions = whole.books.filter(({ book }) => book === side).map(({ day }) => day);
      events[side] = await eventsOf(
        addresses[`${side}Url`] ?? addresses.url,
        `/v1/books/${side}/${path}/events`,
        date,
        versions,
      );
    }
    console.log(JSON.stringify({ ...whole, events }));
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError('dossier-failed', `cannot get the dossier: ${messageOf(error)}`);
  }
}

/** The fund's events that join the day, voided or not, and the market's prices that any version of it took in. */
async function eventsOf(
  address: string,
  path: string,
  date: string,
  versions: readonly ClosedDay[],
): Promise<unknown[]> {
  const { call } = restClient(address);
  const after = versions.at(-1)?.previousDate ?? addDays(date, -1);
  const events: unknown[] = [];
  for (const day of daysAfter(after, date)) {
    for (let cursor: string | null = ''; cursor !== null; ) {
      const query: string = `date=${day}&limit=1000${cursor && `&cursor=${cursor}`}`;
      const { items, nextCursor } = await call(`${path}?${query}`, pageOf(Type.Unknown()));
      events.push(...items);
      cursor = nextCursor;
    }
  }
  const prices = versions.map(({ state }) =>
    state.closes.filter((close) => close.market && close.date > after).map(({ event }) => event),
  );
  for (const id of sortedUnion(...prices))
    events.push(await call(`${path}/${encodeURIComponent(id)}?market=true`, Type.Unknown()));
  return events;
}
