import { sql } from 'kysely';
import { deadlinesOf } from '../../../../shared/accounting/terms/deadlines';
import { unitNavDiffers } from '../../engine/day/2-balances/nav-grades';
import { NOTICE_MS, setConditions } from '../alerts/conditions';
import { type FundView, isLive } from '../context/fund-view';
import type { FundTransaction } from '../context/reconciler';
import { daysWithSummaries, publishedOf } from '../publishing/day-status';
import { BODIES, type Condition } from '../storage/bodies';
import { reportsOf } from '../storage/reports';

export const DISPUTED_PREFIX = 'disputed/';
/** A day's own alert that stood for this long has been seen. */
const SEEN_MS = NOTICE_MS / 2;

/**
 * Alerts on a published NAV that the custodian disputes, when the next day agrees. A day's own alert ends once the next
 * day is reported, so a one-day difference could otherwise go unseen. Returns when the next such alert ends.
 */
export async function watchDisputedDays(tx: FundTransaction, { row, rules }: FundView): Promise<number> {
  const { fund, nowMs } = tx;
  const ofNext = <T>(column: string) =>
    sql<T>`(select ${sql.ref(`later.${column}`)} from days as later where later.fund = days.fund
      and later.date > days.date and later.version is not null order by later.date limit 1)`;
  const lastOfTheirRuns = await daysWithSummaries(tx)
    .select(ofNext<string>('date').as('next'))
    .where('days.fund', '=', fund)
    .where(sql<boolean>`days.report_outcome = 'manager-prevailed'`)
    .where(ofNext<string>('report_outcome'), '<>', 'manager-prevailed')
    .execute();

  const conditions = new Map<string, Condition>();
  let nextMs = Number.POSITIVE_INFINITY;
  for (const day of lastOfTheirRuns) {
    const { date } = day;
    const published = publishedOf(day);
    if (!published || published.basis === 'tail' || !day.summary) continue;
    const { reconciledAt, classes } = BODIES.reports.summary.read(day.summary);
    const sinceMs = Math.max(Date.parse(published.at), Date.parse(reconciledAt));
    // Two people declared this difference unresolvable, so they know of it.
    if (published.basis === 'declared' && sinceMs === Date.parse(published.at)) continue;
    if (nowMs >= sinceMs + NOTICE_MS || !isLive(row, deadlinesOf(rules, date))) continue;
    const first = reportsOf(tx, fund, day.next).select('summary').where('version', '=', 1);
    const next = BODIES.reports.summary.read((await first.executeTakeFirstOrThrow()).summary);
    if (Date.parse(next.reconciledAt) >= sinceMs + SEEN_MS) continue;
    conditions.set(DISPUTED_PREFIX + date, {
      fund,
      date,
      bundle: DISPUTED_PREFIX + date,
      sharedTitle: `${date}: the custodian does not confirm NAVs that are published`,
      severity: 'critical',
      reasons: ['earlier-nav-disputed'],
      title: `${fund} ${date}: the custodian does not confirm the published NAV, though ${day.next} agrees`,
      details: classes
        .filter(unitNavDiffers)
        .map(
          (it) => `Class ${it.class}: ${it.manager.unitNav} at the manager, ${it.custodian.unitNav} at the custodian.`,
        ),
    });
    nextMs = Math.min(nextMs, sinceMs + NOTICE_MS);
  }
  await setConditions(tx, DISPUTED_PREFIX, conditions);
  return nextMs;
}
