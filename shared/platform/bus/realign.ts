import { isDeepStrictEqual } from 'node:util';
import type { Doubt, TopicLog } from './kafka/subscription';
import { blankRow, type OffsetRow, positionOf, withLoss } from './offsets';

/** Why a partition is read from its start. */
export type RereadCause = 'first-start' | 'recreated' | Doubt['cause'];

export interface Move {
  row: OffsetRow;
  cause?: RereadCause;
  /** Whether messages that were never read are known to be gone. */
  lost: boolean;
}

function causeForTopic(rows: readonly OffsetRow[], log: TopicLog): RereadCause | undefined {
  if (rows.length === 0) return 'first-start';
  const others = rows.filter(({ topic_id }) => topic_id !== log.id);
  if (others.length === 0) return undefined;
  // An offset stored without a topic id proves that the topic is a new one only if it lies beyond the end of the log.
  const cannotBeThis = ({ topic_id, part, next_offset }: OffsetRow) =>
    (topic_id && log.id) || next_offset > (log.partitions[part]?.end ?? 0);
  return others.some(cannotBeThis) ? 'recreated' : 'unverified';
}

/** The offset before which every message is known to have been read. */
function sureUntil(row: OffsetRow, cause: RereadCause | undefined): number {
  if (cause === 'recreated') return 0;
  // The point of the cut is unknown, so any message that has aged out since the last batch may have been unread.
  return cause === 'truncated' ? Math.min(row.oldest_offset ?? 0, row.next_offset) : row.next_offset;
}

/**
 * Compares a topic's stored offsets with its log, and returns the rows to change. Any message that is skipped is
 * recorded as lost.
 */
export function realign(
  topic: string,
  rows: readonly OffsetRow[],
  log: TopicLog,
  nowMs: number,
  doubt?: Doubt,
): Move[] {
  const forTopic = causeForTopic(rows, log);
  const parts = new Set([...log.partitions.keys(), ...rows.map(({ part }) => part)]);
  const readBefore = rows.reduce((sum, { next_offset }) => sum + next_offset, 0);
  return [...parts].flatMap((part): Move | [] => {
    const stored = rows.find((row) => row.part === part);
    const { oldest, end } = log.partitions[part] ?? { oldest: 0, end: 0 };
    const isDoubted = doubt?.partition === part && isDeepStrictEqual(positionOf(stored), doubt.position);
    const cause = forTopic ?? (isDoubted ? doubt.cause : undefined);
    if (stored && !cause && oldest <= stored.next_offset) return [];

    const before = stored ?? blankRow(topic, part);
    const start = { next_offset: oldest, oldest_offset: oldest, last_offset: null, last_digest: null };
    // Messages count as read again up to here. A new topic may still be refilling, and may put on one partition what
    // the old one spread over all.
    const until = Math.max(end, cause === 'recreated' ? readBefore : before.next_offset);
    const reread = cause && { reread_cause: cause, reread_at: nowMs, reread_until: until };
    const row = { ...before, ...start, ...reread, topic_id: log.id };
    const sure = sureUntil(before, cause);
    return { row: oldest > sure ? withLoss(row, sure, oldest) : row, cause, lost: oldest > sure };
  });
}
