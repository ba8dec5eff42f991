import type { Receipt } from '../../../contracts/events/events';
import type { Terms } from '../../../contracts/terms/terms';
import { eventsTopic } from '../../../contracts/topics/messages';
import { conflictWith, storedEvent, unknownClassIn } from '../../accounting/events/parse-event';
import { ALL_FUNDS, fundLock } from '../../platform/store/fund-locks';
import { commonTables } from '../../platform/store/retype';
import { reportRefusals } from '../outgoing/to-reconciler';
import type { Book, BookTx } from '../storage/book';
import type { FiledEvent } from '../storage/event-blocks';
import { StoredEvents } from '../storage/stored-events';
import { MARKET } from '../storage/tables';
import { loadRules } from '../stored/rules';
import { appendEvents } from './append-events';
import { type Candidate, type EventBatch, textOf } from './event-batch';
import { type Reserved, reservedEvents } from './reserved';

const REFUSALS_IN_RECEIPT = 100;

/** Takes all the locks that a batch needs at once, with those of `more` funds, so that two batches cannot deadlock. */
export async function lockFor(
  tx: BookTx,
  { byFund, refused }: EventBatch,
  more: readonly string[] = [],
): Promise<void> {
  await tx.lock([ALL_FUNDS], byFund.has(MARKET) ? undefined : 'shared');
  const funds = new Set([...byFund.keys(), ...refused.map(({ refusal }) => refusal.fund ?? MARKET), ...more]);
  await tx.lock([...funds].map(fundLock));
}

/** Takes what a feed sends. */
export async function takeEvents(tx: BookTx, book: Book, batch: EventBatch): Promise<Receipt> {
  await lockFor(tx, batch);
  return storeEvents(tx, book, batch, await reservedEvents(tx));
}

/**
 * Every event enters a book through this function. A batch is stored whole or not at all, so no day closes on half of
 * one. A bad event is kept as refused and does not stop the others. If it came from a topic, it is also dead-lettered.
 */
export async function storeEvents(
  tx: BookTx,
  book: Book,
  batch: EventBatch,
  reserved?: ReadonlyMap<string, Reserved>,
): Promise<Receipt> {
  const { byFund, refused, user } = batch;
  const fundsRefused = () => refused.map(({ refusal }) => refusal.fund ?? MARKET);
  let accepted = 0;
  const mended: string[] = [];
  for (const [fund, ofFund] of byFund) {
    const terms = (await loadRules(commonTables(tx), fund))?.terms.latest;
    const stored = await new StoredEvents(tx, fund).find(ofFund.map(({ id }) => id));
    const fresh = newEventsAmong(batch, ofFund, stored, reserved?.get(fund), terms);
    if (fresh.length === 0) continue;
    await appendEvents(tx, fund, fresh, book.now());
    if (await settleRefusals(tx, fund, fresh)) mended.push(fund);
    accepted += fresh.length;
  }
  refused.sort((a, b) => (a.refusal.line ?? 0) - (b.refusal.line ?? 0));
  await book.refused.keep(commonTables(tx), eventsTopic(book.side), refused, !user);
  for (const fund of new Set([...mended, ...fundsRefused()])) await reportRefusals(tx, book, fund);

  return {
    accepted,
    duplicate: batch.size - accepted - refused.length,
    refused: refused.length,
    refusals: refused.slice(0, REFUSALS_IN_RECEIPT).map(({ refusal }) => refusal),
  };
}

/** Drops repeats, refuses conflicts and unknown classes, and returns what is new. */
function newEventsAmong(
  batch: EventBatch,
  candidates: Candidate[],
  stored: Map<string, FiledEvent>,
  reserved?: Reserved,
  terms?: Terms,
): Candidate[] {
  const fresh = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const { id, parsed } = candidate;
    const earlier = fresh.get(id);
    const held = earlier ? textOf(earlier) : stored.get(id)?.body;
    const promised = held === undefined ? reserved?.get(id) : undefined;
    const rival = held ?? (promised && JSON.stringify(promised));
    const refusal =
      rival === undefined ? parsed && terms && unknownClassIn(parsed.event, terms) : conflictOf(rival, candidate);
    if (refusal) batch.refuse(candidate, refusal);
    else if (held === undefined) fresh.set(id, candidate);
  }
  return [...fresh.values()];
}

function conflictOf(held: string, candidate: Candidate) {
  const text = textOf(candidate);
  return held === text ? undefined : conflictWith(storedEvent(held), storedEvent(text));
}

/**
 * Marks a refused event as accepted once an event with its id is, unless it was refused for reusing that id. Returns
 * whether any was marked.
 */
async function settleRefusals(tx: BookTx, fund: string, fresh: Candidate[]): Promise<boolean> {
  const open = tx.db.selectFrom('refused').select('id').where('status', '=', 'open').where('fund', '=', fund);
  if (!(await open.limit(1).executeTakeFirst())) return false;
  const mended = open.where('refusal', 'not like', '%"code":"event-conflict"%').where(
    tx.among(
      'event_id',
      fresh.map(({ id }) => id),
    ),
  );
  const result = await tx.db
    .updateTable('refused')
    .set({ status: 'accepted' })
    .where('id', 'in', mended)
    .executeTakeFirst();
  return result.numUpdatedRows > 0n;
}
