import { operatorOf } from '../../../../contracts/api/access';
import type { BookEvent } from '../../../../contracts/events/events';
import { otherSide, SIDES, type Side } from '../../../../contracts/primitives';
import type { AgreedPrice } from '../../../../contracts/reports/agreed-prices';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { must } from '../../../../shared/base/collections';
import { conflict, found } from '../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../shared/base/input-error';
import { instant } from '../../../../shared/base/zone';
import type { Approved, ChangeKind, ChangeOf } from '../context/change-kind';
import type { Db, FundTransaction } from '../context/reconciler';
import { entriesOf, record } from '../storage/audit';
import { closedState, takeOnDate } from '../storage/book-days';
import { booksOf } from '../storage/funds';
import { marketOf } from '../storage/markets';
import { sendEvents } from './booking';

// Agreed prices have no table. They are read from the audit chain.
export const PRICES_SUBJECT = 'agreed-prices';

/** Oldest first. */
export async function agreedPrices(db: Db, fund: string): Promise<AgreedPrice[]> {
  const prices = new Map<number, AgreedPrice>();
  for (const entry of await entriesOf(db, { fund, subject: PRICES_SUBJECT }, 'price.agreed', 'price.ended')) {
    const at = instant(entry.at);
    if (entry.kind === 'price.agreed') prices.set(entry.detail.id, { ...entry.detail, at });
    else {
      const { id, ...ending } = entry.detail;
      prices.set(id, { ...must(prices.get(id), 'the agreed price'), ended: { ...ending, at } });
    }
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

/** A book ignores events that it has already, so this is also used after a restore. */
export async function sendAgreedPrice(
  tx: FundTransaction,
  id: number,
  approved: Pick<Approved, 'id' | 'by'>,
): Promise<void> {
  const events = eventsOf(tx.fund, await agreement(tx, id));
  for (const book of SIDES) await sendEvents(tx, book, events, approved);
}

async function agreement(tx: FundTransaction, id: number): Promise<AgreedPrice> {
  const all = await agreedPrices(tx, tx.fund);
  return found(
    all.find((each) => each.id === id),
    `fund ${tx.fund} has no agreed price ${id}`,
  );
}

/** A misspelt security would be agreed, sent and booked, and change nothing. */
async function requireKnown(tx: FundTransaction, security: string, from: string): Promise<void> {
  const books = await booksOf(tx, tx.fund);
  let known = false;
  for (const side of SIDES) {
    const takeOn = await takeOnDate(tx, tx.fund, side);
    if (!takeOn) throw conflict('wrong-state', `the ${side}'s book has not taken ${tx.fund} on`);
    if (from <= takeOn) throw new InputError('request-invalid', `from must be after take-on, ${takeOn}`, 'from');
    const { state } = (await closedState(tx, tx.fund, side, books[side].closed_through)) ?? {};
    const listed = [state?.positions, state?.closes, state?.instruments];
    known ||= listed.some((list) => list?.some((item) => item.security === security));
    known ||= !!state && (await marketOf(tx, state)).bySecurity.has(security);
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
  async check(tx, { security, from, until }) {
    if (until < from) throw new InputError('request-invalid', `until is before the first day, ${from}`, 'until');
    await requireKnown(tx, security, from);
    const overlapping = (await agreedPrices(tx, tx.fund)).find(
      (each) =>
        each.security === security && each.from <= until && [from, each.from].every((day) => day <= lastDayOf(each)),
    );
    if (!overlapping) return { subject: PRICES_SUBJECT, basis: '' };
    const held = `agreed price ${overlapping.id} holds for ${quoted(security)} until ${lastDayOf(overlapping)}`;
    throw conflict('overlaps', `${held}; end it first`);
  },
  async apply(tx, { kind: _, reason: __, ...price }, approved) {
    const { id, by } = approved;
    await record(tx, 'price.agreed', PRICES_SUBJECT, { id, ...price, event: `agreed-price-${id}`, by });
    await sendAgreedPrice(tx, id, approved);
  },
};

export const endAgreedPrice: ChangeKind<ChangeOf<'end-agreed-price'>> = {
  ...oneSideAsks,
  async check(tx, { agreement: id, from }) {
    const { ended, until } = await agreement(tx, id);
    if (ended) throw conflict('wrong-state', `agreed price ${id} was ended already, from ${ended.from}`);
    if (from > until) throw conflict('wrong-state', `agreed price ${id} holds only until ${until} as it is`);
    return { subject: PRICES_SUBJECT, basis: '' };
  },
  async apply(tx, { agreement: id, from }, approved) {
    await record(tx, 'price.ended', PRICES_SUBJECT, { id, from, event: `agreed-price-${id}-end`, by: approved.by });
    await sendAgreedPrice(tx, id, approved);
  },
};
