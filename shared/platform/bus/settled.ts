import { sql } from 'kysely';
import type { Topic } from '../../../contracts/topics/messages';
import type { CommonTables } from '../store/common-tables';
import type { Tx } from '../store/store';
import type { IncomingMessage } from './kafka/subscription';
import type { OffsetRow } from './offsets';

/** Texts are compared trimmed, because a refused event is stored without the blanks around it. */
const textOf = (bytes: Buffer | null) => (bytes ?? '').toString().trim();

/**
 * Finds the messages, among those being read again, that were refused before and have been dealt with. They must be
 * skipped. Otherwise one could be accepted although it has been booked or paid under another id, or be refused a second
 * time.
 */
export async function settledAmong(
  { db }: Tx<CommonTables>,
  topic: Topic,
  { reread_at, reread_until }: OffsetRow,
  messages: readonly IncomingMessage[],
): Promise<Set<IncomingMessage>> {
  const reread = messages.filter(({ offset }) => offset < (reread_until ?? 0));
  const settled = db
    .selectFrom('refused')
    .select('body')
    .where('status', 'in', ['accepted', 'dismissed'])
    .where('topic', '=', topic)
    .where('received_at', '<=', reread_at ?? 0);
  if (reread.length === 0 || !(await settled.limit(1).executeTakeFirst())) return new Set();
  const sizes = new Set(reread.flatMap(({ value }) => [value?.length ?? 0, Buffer.byteLength(textOf(value))]));
  const rows = await settled.where(sql<number>`length(body)`, 'in', [...sizes]).execute();
  const texts = new Set(rows.map(({ body }) => textOf(body)));
  return new Set(reread.filter(({ value }) => texts.has(textOf(value))));
}
