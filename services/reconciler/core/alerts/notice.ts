import type { User } from '../../../../contracts/api/access';
import { ALERT_REASONS, type AlertNotice, type AlertReason, SEVERITIES } from '../../../../contracts/api/alerts';
import { must } from '../../../../shared/base/collections';
import { instant } from '../../../../shared/base/zone';
import type { Reconciler } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import type { Condition } from '../storage/bodies';

const FUNDS_NAMED = 20;

const inListedOrder = (a: AlertReason, b: AlertReason) => ALERT_REASONS.indexOf(a) - ALERT_REASONS.indexOf(b);

function linkTo(publicUrl: string, conditions: readonly Condition[]): string {
  const [{ fund, date, page } = { fund: '' }] = conditions;
  if (page === 'inbox') return `${publicUrl}/console/${page}`;
  if (conditions.length > 1 || !fund) return `${publicUrl}/console/`;
  if (page) return `${publicUrl}/console/${page}`;
  return `${publicUrl}/console/funds/${encodeURIComponent(fund)}${date ? `/days/${date}` : ''}`;
}

/** An alert as one reader may see it: `conditions` are those of that reader's funds, and there is at least one. */
export function noticeOf(
  alert: Omit<RowOf<'alerts'>, 'conditions'>,
  conditions: readonly Condition[],
  publicUrl: string,
): AlertNotice {
  const first = must(conditions[0], 'a condition');
  const many = conditions.length > 1;
  const named = conditions.slice(0, FUNDS_NAMED);
  return {
    // The time keeps ids apart between installations that page through one service.
    id: `alert-${alert.id}-${alert.started_at}`,
    status: alert.status,
    severity: SEVERITIES.findLast((severity) => conditions.some((each) => each.severity === severity)) ?? 'info',
    reasons: [...new Set(conditions.flatMap(({ reasons }) => reasons))].sort(inListedOrder),
    title: many ? `${first.sharedTitle} (${conditions.length} funds)` : first.title,
    details: many ? [...new Set([...first.details, ...named.map(({ title }) => title)])] : first.details,
    funds: conditions.map(({ fund }) => fund).filter(Boolean),
    date: first.date,
    link: linkTo(publicUrl, conditions),
    startedAt: instant(alert.started_at),
    changedAt: instant(alert.changed_at),
  };
}

/** A notice without what the duties keep from a user or a channel that has only some funds. */
export async function noticeFor(
  { store, duties }: Reconciler,
  audience: Pick<User, 'funds'>,
  alert: number,
  whole: AlertNotice,
): Promise<AlertNotice> {
  let notice = whole;
  for (const duty of duties) notice = (await duty.withholdFromAlert?.(store, audience, alert, notice)) ?? notice;
  return notice;
}

/** A notice that tries a channel. It is sent firing and then resolved, so that it leaves no incident open. */
export const testNotices = (nowMs: number, publicUrl: string): AlertNotice[] =>
  (['firing', 'resolved'] as const).map((status) => ({
    id: `test-${nowMs}`,
    status,
    severity: 'info',
    reasons: ['test'],
    title: 'A test of this alert channel',
    details: ['Nothing is wrong.'],
    funds: [],
    link: publicUrl,
    startedAt: instant(nowMs),
    changedAt: instant(nowMs),
  }));
