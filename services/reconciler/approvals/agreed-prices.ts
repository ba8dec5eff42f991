import { operatorOf } from '../../../contracts/access';
import type { AgreedPrice } from '../../../contracts/agreed-prices';
import type { BookEvent } from '../../../contracts/events';
import { otherSide, SIDES, type Side } from '../../../contracts/primitives';
import { addDays } from '../../../shared/calendar/date';
import { instant } from '../../../shared/calendar/zone';
import { conflict, found } from '../../../shared/http/problem';
import { InputError, quoted } from '../../../shared/input/input-error';
import { record, recordsAbout } from '../audit';
import { sendEvents } from '../corrections/booking';
import { closedState, takeOnDate } from '../following/book-days';
import { marketOf } from '../following/markets';
import { booksOf } from '../funds';
import type { Db, Work } from '../reconciler';
import type { Approved, ChangeKind, ChangeOf } from './kind';

// The audit chain is the only record of these, as it is of publications.
export const PRICES_SUBJECT = 'agreed-prices';

/** Oldest first. */
export async function agreedPrices(db: Db, fund: string): Promise<AgreedPrice[]> {
  const prices = new Map<number, AgreedPrice>();
  for (const row of await recordsAbout(db, fund, PRICES_SUBJECT).where('kind', 'like', 'price.%').execute()) {
    const { id, ...detail } = { ...JSON.parse(row.detail), at: instant(row.at) };
    const earlier = prices.get(id);
    prices.set(id, earlier ? { ...earlier, ended: detail } : { id, ...detail });
  }
  return [...prices.values()];
}

const lastDayOf = ({ until, ended }: AgreedPrice): string => (ended ? addDays(ended.from, -1) : until);

/** What both books are to hold of an agreement. An ending takes the place of the event before it. */
function eventsOf(fund: string, agreed: AgreedPrice): BookEvent[] {
  const { event: id, security, price, from: date, until, ended } = agreed;
  const prices = { [security]: price };
  const event = { id, type: 'prices.published', fund, date, prices, source: 'agreed', until } as const;
  if (!ended) return [event];
  return ended.from <= date
    ? [event, { id: ended.event, type: 'event.cancelled', fund, date, target: id }]
    : [event, { ...event, id: ended.event, until: lastDayOf(agreed), replaces: id }];
}

/** What a book has already is a repeat to it, so this also serves after a restore. */
export async function sendAgreedPrice(work: Work, id: number, approved: Pick<Approved, 'id' | 'by'>): Promise<void> {
  const events = eventsOf(work.fund, await agreement(work, id));
  for (const book of SIDES) await sendEvents(work, book, events, approved);
}

async function agreement(work: Work, id: number): Promise<AgreedPrice> {
  const all = await agreedPrices(work, work.fund);
  return found(
    all.find((each) => each.id === id),
    `fund ${work.fund} has no agreed price ${id}`,
  );
}

/** A misspelt security would be agreed, sent and booked, and change nothing. */
async function requireKnown(work: Work, security: string, from: string): Promise<void> {
  const books = await booksOf(work, work.fund);
  let known = false;
  for (const side of SIDES) {
    const takeOn = await takeOnDate(work, work.fund, side);
    if (!takeOn) throw conflict('wrong-state', `the ${side}'s book has not taken ${work.fund} on`);
    if (from <= takeOn) throw new InputError('request-invalid', `from must be after take-on, ${takeOn}`, 'from');
    const { state } = (await closedState(work, work.fund, side, books[side].closed_through)) ?? {};
    const listed = [state?.positions, state?.closes, state?.instruments];
    known ||= listed.some((list) => list?.some((item) => item.security === security));
    known ||= !!state && (await marketOf(work, state)).bySecurity.has(security);
  }
  if (known) return;
  throw new InputError('request-invalid', `neither book holds, prices or defines ${quoted(security)}`, 'security');
}

const oneSideAsks = {
  askers: ({ side }: { side: Side }) => [operatorOf(side)],
  approvers: ({ side }: { side: Side }) => [operatorOf(otherSide(side))],
};

export const agreePrice: ChangeKind<ChangeOf<'agree-price'>> = {
  ...oneSideAsks,
  async check(work, { security, from, until }) {
    if (until < from) throw new InputError('request-invalid', `until is before the first day, ${from}`, 'until');
    await requireKnown(work, security, from);
    const overlapping = (await agreedPrices(work, work.fund)).find(
      (each) =>
        each.security === security && each.from <= until && [from, each.from].every((day) => day <= lastDayOf(each)),
    );
    if (!overlapping) return { subject: PRICES_SUBJECT, basis: '' };
    const held = `agreed price ${overlapping.id} holds for ${quoted(security)} until ${lastDayOf(overlapping)}`;
    throw conflict('overlaps', `${held}; end it first`);
  },
  async apply(work, { kind: _, reason: __, ...price }, approved) {
    const { id, by } = approved;
    await record(work, 'price.agreed', PRICES_SUBJECT, { id, ...price, event: `agreed-price-${id}`, by });
    await sendAgreedPrice(work, id, approved);
  },
};

export const endAgreedPrice: ChangeKind<ChangeOf<'end-agreed-price'>> = {
  ...oneSideAsks,
  async check(work, { agreement: id, from }) {
    const { ended, until } = await agreement(work, id);
    if (ended) throw conflict('wrong-state', `agreed price ${id} was ended already, from ${ended.from}`);
    if (from > until) throw conflict('wrong-state', `agreed price ${id} holds only until ${until} as it is`);
    return { subject: PRICES_SUBJECT, basis: '' };
  },
  async apply(work, { agreement: id, from }, approved) {
    await record(work, 'price.ended', PRICES_SUBJECT, { id, from, event: `agreed-price-${id}-end`, by: approved.by });
    await sendAgreedPrice(work, id, approved);
  },
};
