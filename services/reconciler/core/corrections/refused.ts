import { breaksOf } from '../../../../contracts/books/correction-parts';
import { NOTICE_MS, setConditions } from '../alerts/conditions';
import type { FundTransaction } from '../context/reconciler';
import type { Condition } from '../storage/bodies';
import { askedChange } from '../storage/bodies';
import { answersOf } from './booking';

const PREFIX = 'correction ';
const PROBLEMS_NAMED = 10;

/**
 * Alerts on a correction that a book refused, since the two who agreed it believe it booked.
 * The alert ends when someone asks for another, when its breaks have ended, or after a day.
 * Returns when the next such alert ends.
 */
export async function watchRefusals(tx: FundTransaction): Promise<number> {
  const { db, fund, nowMs } = tx;
  const corrections = db.selectFrom('approvals').where('fund', '=', fund).where('kind', '=', 'correction');
  const refused = corrections.selectAll().where('status', 'in', ['stale', 'refused']).where('answers', 'is not', null);
  const conditions = new Map<string, Condition>();
  let nextMs = Number.POSITIVE_INFINITY;
  for (const row of await refused.where('decided_at', '>', nowMs - NOTICE_MS).execute()) {
    const { id, decided_at } = row;
    const later = corrections
      .select('id')
      .where('id', '>', id)
      .where('requested_at', '>=', decided_at ?? 0);
    if (
      await later
        .where('status', 'in', ['waiting', 'approved'])
        .where('subject', '=', row.subject)
        .limit(1)
        .executeTakeFirst()
    )
      continue;
    const breaks = breaksOf(askedChange(row, 'correction'));
    const open = db.selectFrom('breaks').select('id').where(tx.among('id', breaks)).where('status', '<>', 'corrected');
    if (breaks.length > 0 && !(await open.limit(1).executeTakeFirst())) continue;
    const details = (answersOf(row) ?? []).flatMap(({ book, problems = [] }) =>
      problems.slice(0, PROBLEMS_NAMED).map(({ message }) => `The ${book}'s book: ${message}`),
    );
    conditions.set(PREFIX + id, {
      fund,
      page: `approvals/${id}`,
      bundle: `correction/${id}`,
      severity: 'warning',
      reasons: ['correction-refused'],
      title: `${fund}: correction ${id} was approved, but could not be booked`,
      details,
    });
    nextMs = Math.min(nextMs, (decided_at ?? 0) + NOTICE_MS);
  }
  await setConditions(tx, PREFIX, conditions);
  return nextMs;
}
