import { setImmediate } from 'node:timers/promises';
import { mayUseFund, type User } from '../../contracts/access';
import type { BookEvent, Receipt, Refusal } from '../../contracts/events';
import { eventsTopic } from '../../contracts/messages';
import { chunks, groupBy } from '../collections/collections';
import { conflictWith, parseEvent, storedEvent, unknownClassIn } from '../feed/parse-event';
import { ALL_FUNDS, fundLock } from '../service/fund-queue';
import type { Refused } from '../service/refused';
import { common } from '../service/service';
import { loadRules } from '../service/settings';
import { appendEvents } from './append-events';
import type { Book, BookTx } from './book';
import { reportRefusals } from './funds';
import { StoredEvents } from './stored-events';
import { MARKET } from './tables';

const EVENTS_BETWEEN_PAUSES = 5000;
const REFUSALS_IN_RECEIPT = 100;

export interface Incoming {
  content: string | Buffer;
  origin: string;
  line?: number;
}

interface Candidate extends Incoming {
  event: BookEvent;
  text: string;
}

export interface Sender {
  /** Absent for a topic, whose writers the broker has already admitted. What a topic sends wrong is dead-lettered. */
  user?: User;
}

/**
 * The one way into a book. A batch is stored whole or not at all, so no day closes on half of one.
 * A bad event is kept apart and does not stop the others.
 */
export async function takeEvents(
  tx: BookTx,
  book: Book,
  batch: readonly Incoming[],
  { user }: Sender,
): Promise<Receipt> {
  const refused: Refused[] = [];
  const refuse = ({ content, origin, line }: Incoming, refusal: Refusal) => {
    refused.push({ origin, body: Buffer.from(content), refusal: { line, ...refusal } });
  };
  const candidates: Candidate[] = [];
  for (const chunk of chunks(batch, EVENTS_BETWEEN_PAUSES)) {
    for (const incoming of chunk) {
      const parsed = parseEvent(incoming.content);
      const refusal = parsed.refusal ?? outOfBounds(parsed.event, user);
      if (refusal)
        refuse(incoming, user && !mayUseFund(user, refusal.fund ?? MARKET) ? { ...refusal, fund: undefined } : refusal);
      else if (!parsed.refusal) candidates.push({ ...incoming, event: parsed.event, text: parsed.text });
    }
    await setImmediate();
  }

  const byFund = groupBy(candidates, ({ event }) => event.fund ?? MARKET);
  const fundsRefused = () => refused.map(({ refusal }) => refusal.fund ?? MARKET);
  await tx.lock([ALL_FUNDS], byFund.has(MARKET) ? undefined : 'shared');
  await tx.lock([...byFund.keys(), ...new Set(fundsRefused())].map(fundLock));

  let accepted = 0;
  const mended: string[] = [];
  for (const [fund, ofFund] of byFund) {
    const fresh = await sift(tx, fund, ofFund, refuse);
    if (fresh.length === 0) continue;
    await appendEvents(tx, fund, fresh, book.now());
    if (await settleRefusals(tx, fund, fresh)) mended.push(fund);
    accepted += fresh.length;
  }
  refused.sort((a, b) => (a.refusal.line ?? 0) - (b.refusal.line ?? 0));
  await book.refused.keep(common(tx), eventsTopic(book.side), refused, !user);
  for (const fund of new Set([...mended, ...fundsRefused()])) await reportRefusals(tx, book, fund);

  return {
    accepted,
    duplicate: batch.length - accepted - refused.length,
    refused: refused.length,
    refusals: refused.slice(0, REFUSALS_IN_RECEIPT).map(({ refusal }) => refusal),
  };
}

function outOfBounds({ id, fund }: BookEvent, user: User | undefined): Refusal | undefined {
  if (!user || mayUseFund(user, fund ?? MARKET)) return undefined;
  const what = fund === undefined ? 'events without a fund, which reach every fund' : `events of fund ${fund}`;
  return { eventId: id, fund, code: 'forbidden', field: 'fund', reason: `${user.name} may not send ${what}` };
}

/** Drops repeats, refuses conflicts and unknown classes, and returns what is new. */
async function sift(tx: BookTx, fund: string, candidates: Candidate[], refuse: (item: Incoming, why: Refusal) => void) {
  const terms = (await loadRules(common(tx), fund))?.terms.latest;
  const stored = await new StoredEvents(tx, fund).find(candidates.map(({ event }) => event.id));
  const texts = new Map<string, string>();
  const fresh: Candidate[] = [];
  for (const candidate of candidates) {
    const { event, text } = candidate;
    const held = stored.get(event.id)?.body ?? texts.get(event.id);
    if (held === text) continue;
    const refusal = held === undefined ? terms && unknownClassIn(event, terms) : conflictWith(storedEvent(held), event);
    if (refusal) refuse(candidate, refusal);
    else if (held === undefined) {
      texts.set(event.id, text);
      fresh.push(candidate);
    }
  }
  return fresh;
}

/** A refused event is dealt with once one with its id is accepted. Returns whether there was any such. */
async function settleRefusals(tx: BookTx, fund: string, fresh: Candidate[]): Promise<boolean> {
  const open = tx.db.selectFrom('refused').select('id').where('status', '=', 'open').where('fund', '=', fund);
  if (!(await open.limit(1).executeTakeFirst())) return false;
  const mended = open.where(
    tx.among(
      'event_id',
      fresh.map(({ event }) => event.id),
    ),
  );
  const result = await tx.db
    .updateTable('refused')
    .set({ status: 'accepted' })
    .where('id', 'in', mended)
    .executeTakeFirst();
  return result.numUpdatedRows > 0n;
}
