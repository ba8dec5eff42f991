import { type Selectable, sql } from 'kysely';
import type { CommonTables } from '../store/common-tables';
import type { Reader, Tx } from '../store/store';
import type { Batch, Position } from './kafka/subscription';

export type OffsetRow = Selectable<CommonTables['offsets']>;

export const offsetRows = ({ db }: Reader<CommonTables>, topic: string) =>
  db.selectFrom('offsets').selectAll().where('topic', '=', topic).orderBy('part');

export function positionOf(row: OffsetRow | undefined): Position {
  if (!row) return { offset: 0n, topicId: undefined, last: undefined };
  const { next_offset, topic_id, last_offset, last_digest } = row;
  // An operator may have moved the offset back to before that record.
  const hasLast = last_offset !== null && last_digest !== null && last_offset < next_offset;
  const last = hasLast ? { offset: BigInt(last_offset), digest: last_digest } : undefined;
  return { offset: BigInt(next_offset), topicId: topic_id ?? undefined, last };
}

/** Takes the rows of a topic, or of one partition, and keeps others from them until the transaction ends. */
export function lockOffsets({ db }: Tx<CommonTables>, topic: string, part?: number): Promise<OffsetRow[]> {
  const ofTopic = db
    .updateTable('offsets')
    .set({ next_offset: sql.ref('next_offset') })
    .where('topic', '=', topic);
  return (part === undefined ? ofTopic : ofTopic.where('part', '=', part)).returningAll().execute();
}

export async function saveOffset({ db }: Tx<CommonTables>, row: OffsetRow): Promise<void> {
  await db
    .insertInto('offsets')
    .values(row)
    .onConflict((conflict) => conflict.columns(['topic', 'part']).doUpdateSet(row))
    .execute();
}

export const blankRow = (topic: string, part: number): OffsetRow => ({
  topic,
  part,
  next_offset: 0,
  topic_id: null,
  last_offset: null,
  last_digest: null,
  oldest_offset: null,
  reread_cause: null,
  reread_at: null,
  reread_until: null,
  lost_from: null,
  lost_until: null,
  loss_accepted_at: null,
});

/** A second loss widens the first, and has to be accepted afresh. */
export const withLoss = (row: OffsetRow, from: number, until: number): OffsetRow => ({
  ...row,
  lost_from: Math.min(from, row.lost_from ?? from),
  lost_until: Math.max(until, row.lost_until ?? until),
  loss_accepted_at: null,
});

export function afterBatch(row: OffsetRow, { to, oldest, missing }: Batch): OffsetRow {
  const last = { last_offset: to.last ? Number(to.last.offset) : null, last_digest: to.last?.digest ?? null };
  const moved = { ...row, ...last, next_offset: Number(to.offset), oldest_offset: oldest };
  return missing ? withLoss(moved, missing.from, missing.until) : moved;
}
