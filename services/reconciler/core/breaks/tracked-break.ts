import type { BreakStatus, TrackedBreak } from '../../../../contracts/casework/breaks';
import type { Break } from '../../../../contracts/reports/report';
import { routineOf } from '../../../../contracts/terms/terms';
import { explainBreak } from '../../../../contracts/wording/breaks';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { found } from '../../../../shared/base/domain-error';
import { quoted } from '../../../../shared/base/input-error';
import { dateIn } from '../../../../shared/base/zone';
import type { Db } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { BODIES } from '../storage/bodies';
import { isOpen } from './break-index';

export type BreakRow = RowOf<'breaks'>;

export async function breakRow({ db }: Db, id: string): Promise<BreakRow> {
  const row = await db
    .selectFrom('breaks')
    .selectAll()
    .where('id', '=', id)
    .where('status', '<>', 'new')
    .executeTakeFirst();
  return found(row, `there is no break ${quoted(id)}`);
}

export const bodyOf = (row: BreakRow): Break => BODIES.breaks.body.read(row.body);

/** A restatement can set `last_seen` to before `first_seen`, or leave it empty, and neither is a date to show. */
export const lastSeenOf = (row: BreakRow): string => (row.last_seen < row.first_seen ? row.first_seen : row.last_seen);

/** Ages breaks in working days. It remembers its counts, as a page of breaks shares a few dates. */
export class Ageing {
  private readonly counted = new Map<string, number>();

  constructor(private readonly nowMs: number) {}

  of(row: Pick<BreakRow, 'status' | 'first_seen' | 'last_seen'>, { terms, calendar }: Rules) {
    const { timeZone, escalateAfterDays } = routineOf(terms.latest);
    const until = isOpen(row) ? dateIn(timeZone, this.nowMs) : row.last_seen;
    const key = `${calendar.name} ${row.first_seen} ${until}`;
    const ageDays = this.counted.get(key) ?? calendar.openWeekdaysAfter(row.first_seen, until);
    this.counted.set(key, ageDays);
    return { ageDays, escalation: row.status === 'open' ? Math.min(2, Math.floor(ageDays / escalateAfterDays)) : 0 };
  }
}

export function trackedBreak(row: BreakRow, rules: Rules, ageing: Ageing): TrackedBreak {
  const item = bodyOf(row);
  return {
    ...item,
    fund: row.fund,
    summaryZh: explainBreak(item, 'zh'),
    status: row.status as BreakStatus,
    lastSeen: lastSeenOf(row),
    effect: row.effect ?? undefined,
    revision: row.revision,
    assignee: row.assignee ?? undefined,
    reasonCode: (row.reason_code ?? undefined) as TrackedBreak['reasonCode'],
    acceptedUntil: row.accepted_until ?? undefined,
    ...ageing.of(row, rules),
  };
}
