import { setImmediate } from 'node:timers/promises';
import type { Side } from '../../../../contracts/primitives';
import { eventsTopic } from '../../../../contracts/topics/messages';
import { chunks, sortedUnion } from '../../../../shared/base/collections';
import { enqueue } from '../../../../shared/platform/bus/outbox';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Tx } from '../../../../shared/platform/store/store';
import type { FundTransaction } from '../context/reconciler';
import type { ReconcilerTables } from '../schema/tables';
import { BODIES } from '../storage/bodies';
import { takeOnDate } from '../storage/book-days';
import { booksOf } from '../storage/funds';

export const EVENTS_BETWEEN_PAUSES = 2000;

type Sending = { fund: string; book: Side; origin: string };

const onFeed = (tx: Tx<ReconcilerTables>, { fund, book, origin }: Sending, events: readonly object[], nowMs: number) =>
  enqueue(
    commonTables(tx),
    events.map((value) => ({ topic: eventsTopic(book), key: fund, value, origin })),
    nowMs,
  );

/**
 * The reconciler never writes to a book: the events go on its feed. They travel in several batches, so a day that is
 * closed already is held open until the last has come, and is never restated on half a file.
 */
export async function sendEvents(
  fundTx: FundTransaction,
  book: Side,
  events: { id: string; date: string }[],
  origin: string,
): Promise<void> {
  const { db, fund } = fundTx;
  const takeOn = (await takeOnDate(fundTx, fund, book)) ?? '';
  const { closed_through } = (await booksOf(fundTx, fund))[book];
  const date = sortedUnion(events.map((event) => event.date)).find((day) => day > takeOn && day <= closed_through);
  const [id, release] = [`hold-${events[0]?.id}`, `release-${events[0]?.id}`];
  const hold = { id, type: 'day.closed', fund, date, awaits: [release] };
  const all =
    date && events.length > 1
      ? [hold, ...events, { id: release, type: 'event.cancelled', fund, date, target: id }]
      : events;
  const sending = { fund, book, origin };
  for (const chunk of chunks<object>(all, EVENTS_BETWEEN_PAUSES)) {
    await db
      .insertInto('sendings')
      .values({ ...sending, body: await BODIES.sendings.body.write(chunk) })
      .execute();
    await onFeed(fundTx, sending, chunk, fundTx.nowMs);
    await setImmediate();
  }
}

export async function resendUploads(tx: Tx<ReconcilerTables>, nowMs: number): Promise<void> {
  const sendings = tx.db.selectFrom('sendings');
  for (const { id } of await sendings.select('id').orderBy('id').execute()) {
    const row = await sendings.selectAll().where('id', '=', id).executeTakeFirstOrThrow();
    await onFeed(tx, row, await BODIES.sendings.body.read(row.body), nowMs);
  }
}
