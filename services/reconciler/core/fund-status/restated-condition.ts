import type { Severity } from '../../../../contracts/api/alerts';
import type { Restated } from '../../../../contracts/reports/publication';
import { type Level, worstLevel } from '../../../../contracts/reports/report';
import { explainRestated } from '../../../../contracts/wording/restated';
import { groupBy, must } from '../../../../shared/base/collections';
import { setConditions } from '../alerts/conditions';
import type { FundTransaction } from '../context/reconciler';
import { restatedAmong } from '../publishing/restated';
import type { Condition } from '../storage/bodies';

const DAYS_NAMED = 10;
const PREFIX = 'restated/';

const CONSEQUENCES: Partial<Record<Level, [Severity, string]>> = {
  error: ['info', 'Tell the other side, and make good any loss.'],
  report: ['warning', 'It must be reported to the regulator.'],
  announce: ['critical', 'It must be reported to the regulator, and announced.'],
};

type DayInError = Restated & { date: string; bundle: string };

function conditionOf(fund: string, bundle: string, days: DayInError[]): Condition {
  const level = worstLevel(days);
  const [severity, consequence] = must(CONSEQUENCES[level], 'the grade of an error');
  const worst = days.filter((day) => day.level === level);
  const named = [...worst, ...days.filter((day) => day.level !== level)].slice(0, DAYS_NAMED);
  const { date } = must(worst[0], 'a day');
  return {
    fund,
    date,
    page: `funds/${encodeURIComponent(fund)}/days/${date}/publication`,
    bundle,
    sharedTitle: 'Published NAVs were restated',
    severity,
    reasons: ['nav-restated'],
    title:
      days.length === 1
        ? `${fund} ${date}: the published NAV was restated, at level ${level}`
        : `${fund}: the published NAVs of ${days.length} days from ${days[0]?.date} through ${days.at(-1)?.date} were restated, at worst at level ${level}`,
    details: [
      ...named.map((day) => `${fund} ${day.date}. ${explainRestated(day, 'en')}`),
      ...(days.length > named.length ? [`And ${days.length - named.length} more days.`] : []),
      `${consequence} This alert ends when two people have attributed the cause.`,
    ],
  };
}

/** States which published NAVs of a fund were wrong, and have no cause attributed. */
export async function watchRestatements(tx: FundTransaction): Promise<void> {
  const { db, fund } = tx;
  const open = db.selectFrom('days').selectAll().where('fund', '=', fund).where('error_since', 'is not', null);
  const days = await open.orderBy('date').execute();
  const restatedOf = await restatedAmong(tx, days);
  const errors: DayInError[] = [];
  for (const day of days) {
    const { date } = day;
    const restated = restatedOf(day);
    if (restated?.awaitsCause) errors.push({ ...restated, date, bundle: `${PREFIX}${day.error_since}` });
    // This day needs no cause. Migration 2 set `error_since` on every restated day, since SQL cannot read the grades.
    else
      await db
        .updateTable('days')
        .set({ error_since: null })
        .where('fund', '=', fund)
        .where('date', '=', date)
        .execute();
  }
  const bundles = [...groupBy(errors, ({ bundle }) => bundle)];
  await setConditions(tx, PREFIX, new Map(bundles.map(([name, each]) => [name, conditionOf(fund, name, each)])));
}
