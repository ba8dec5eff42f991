import { sql } from 'kysely';
import type { Topic } from '../../../contracts/topics/messages';
import type { CommonTables } from '../store/common-tables';
import type { Store, Tx } from '../store/store';

const BATCH_MESSAGES = 500;
const BATCH_BYTES = 8 * 1024 * 1024;

export interface Outgoing {
  topic: Topic;
  key: string;
  body: Buffer;
  /** Who is behind the message, where that is a person and not the service. */
  origin: string | null;
}

export type Transport = (messages: Outgoing[]) => Promise<void>;

/** Queues messages in the transaction that causes them, so that they go out if and only if it commits. */
export function enqueue(
  tx: Tx<CommonTables>,
  messages: readonly { topic: Topic; key: string; value: unknown; origin?: string }[],
  nowMs: number,
): Promise<void> {
  return tx.insert(
    'outbox',
    messages.map(({ topic, key, value, origin }) => ({
      topic,
      key,
      body: Buffer.from(JSON.stringify(value)),
      origin: origin ?? null,
      created_at: nowMs,
    })),
  );
}

/** Sends the oldest messages of some topics, then forgets them. A crash in between sends them again. */
export async function relay(store: Store<CommonTables>, topics: readonly Topic[], send: Transport): Promise<boolean> {
  const oldest = () =>
    store.db
      .selectFrom('outbox')
      .select(['id', sql<number>`length(body)`.as('bytes')])
      .where('topic', 'in', topics)
      .orderBy('id')
      .limit(BATCH_MESSAGES)
      .execute();
  if (topics.length === 0 || (await oldest()).length === 0) return false;

  // One sender at a time keeps each key's messages in order for the systems downstream.
  const sent = await store.exclusively(`outbox:${topics.join()}`, async () => {
    const ids: number[] = [];
    let total = 0;
    for (const { id, bytes } of await oldest()) {
      if (total > BATCH_BYTES) break;
      ids.push(id);
      total += bytes;
    }
    if (ids.length === 0) return false;
    const rows = await store.db.selectFrom('outbox').selectAll().where('id', 'in', ids).orderBy('id').execute();
    await send(rows.map(({ topic, key, body, origin }) => ({ topic: topic as Topic, key, body, origin })));
    await store.transaction((tx) => tx.db.deleteFrom('outbox').where('id', 'in', ids).execute());
    return true;
  });
  return sent ?? false;
}
