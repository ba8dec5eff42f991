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
  // An offset that was stored without the topic's id may be of any topic of that name, unless it does not fit this one.
  const cannotBeThis = ({ topic_id, part, next_offset }: OffsetRow) =>
    (topic_id && log.id) || next_offset > (log.partitions[part]?.end ?? 0);
  return others.some(cannotBeThis) ? 'recreated' : 'unverified';
}

/** Up to where this log is sure to have been read, or to be still there. */
function sureUntil(row: OffsetRow, cause: RereadCause | undefined): number {
  if (cause === 'recreated') return 0;
  // Where it was cut is not known, so whatever has aged out since the last batch may have been new.
  return cause === 'truncated' ? Math.min(row.oldest_offset ?? 0, row.next_offset) : row.next_offset;
}

/** The rows of a topic that must change, so that reading on passes over nothing without a record of it. */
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
    // A new topic may not be full again yet, and may put on one partition what the old one spread over all.
    const until = Math.max(end, cause === 'recreated' ? readBefore : before.next_offset);
    const reread = cause && { reread_cause: cause, reread_at: nowMs, reread_until: until };
    const row = { ...before, ...start, ...reread, topic_id: log.id };
    const sure = sureUntil(before, cause);
    return { row: oldest > sure ? withLoss(row, sure, oldest) : row, cause, lost: oldest > sure };
  });
}
