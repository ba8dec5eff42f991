import { type Static, Type } from '@sinclair/typebox';
import type { Expression, SqlBool } from 'kysely';
import { BREAK_STATUSES, type TrackedBreak } from '../../../../contracts/casework/breaks';
import { BusinessDate, Name, oneOf } from '../../../../contracts/primitives';
import { Area } from '../../../../contracts/reports/report';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import type { Db } from '../context/reconciler';
import { requireRules } from '../storage/funds';
import { Ageing, type BreakRow, trackedBreak } from './tracked-break';

export const BreakFilters = Type.Object({
  fund: Type.Optional(Name),
  status: Type.Optional(oneOf([...BREAK_STATUSES, 'all'], 'Open and accepted ones, if left out.')),
  area: Type.Optional(Area),
  key: Type.Optional(Name),
  root: Type.Optional(Type.Boolean({ description: 'Only root causes, or only their consequences.' })),
  assignee: Type.Optional(Name),
  date: Type.Optional(Type.String({ ...BusinessDate, title: 'Those that were open at the end of this day' })),
  from: Type.Optional(Type.String({ ...BusinessDate, title: 'First seen on or after' })),
  to: Type.Optional(Type.String({ ...BusinessDate, title: 'First seen on or before' })),
});

/** The breaks that pass the filters, oldest first. `visible` keeps them to the caller's funds. */
export function filteredBreaks({ db }: Db, filters: Static<typeof BreakFilters>, visible: Expression<SqlBool>) {
  const { fund, area, key, assignee, root, date, from, to, status = date ? 'all' : undefined } = filters;
  let query = db.selectFrom('breaks').selectAll().where(visible);
  if (status === 'all') query = query.where('status', 'in', BREAK_STATUSES);
  else query = query.where('status', 'in', status ? [status] : ['open', 'accepted']);
  if (fund) query = query.where('fund', '=', fund);
  if (area) query = query.where('area', '=', area);
  if (key) query = query.where('key', '=', key);
  if (assignee) query = query.where('assignee', '=', assignee);
  if (root !== undefined) query = query.where('root', '=', root ? 1 : 0);
  if (date) query = query.where('first_seen', '<=', date).where('last_seen', '>=', date);
  if (from) query = query.where('first_seen', '>=', from);
  if (to) query = query.where('first_seen', '<=', to);
  return query.orderBy('first_seen').orderBy('id');
}

/** Breaks of any funds as people see them, each aged by its own fund's calendar. */
export async function trackedBreaks(db: Db, rows: readonly BreakRow[], nowMs: number): Promise<TrackedBreak[]> {
  const ageing = new Ageing(nowMs);
  const rulesOf = new Map<string, Rules>();
  const shown: TrackedBreak[] = [];
  for (const row of rows) {
    const rules = rulesOf.get(row.fund) ?? (await requireRules(db, row.fund));
    rulesOf.set(row.fund, rules);
    shown.push(trackedBreak(row, rules, ageing));
  }
  return shown;
}
