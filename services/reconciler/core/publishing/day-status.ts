import type { DayStatus } from '../../../../contracts/reports/fund-views';
import type { Restated } from '../../../../contracts/reports/publication';
import type { ClassReport, Outcome } from '../../../../contracts/reports/report';
import { deadlinesOf } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { instant } from '../../../../shared/base/zone';
import type { Db } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { BODIES, type Published } from '../storage/bodies';
import { lackingAmong } from '../storage/book-days';
import { isSuspended } from '../storage/funds';
import { restatedAmong } from './restated';

export const publishedOf = (day: RowOf<'days'>): Published | undefined =>
  day.published ? BODIES.days.published.read(day.published) : undefined;

/** A report on books that have since changed never reads as agreed. */
function outcomeOf(day: RowOf<'days'>): Outcome {
  if (day.state !== 'published') return day.state;
  if (day.stale) return 'pending';
  return day.report_outcome ?? 'manager-prevailed';
}

/** Where a day stands, as both its report and its line in a list show it. */
export function standingOf(
  day: RowOf<'days'>,
  classes: readonly ClassReport[],
  rules: Rules | undefined,
  restated: Restated | undefined,
) {
  // Worked out when it is read, so that confirming a calendar takes the doubt from published days too.
  const deadlines = rules && deadlinesOf(rules, day.date);
  const published = publishedOf(day);
  return {
    outcome: outcomeOf(day),
    classes: classes.map((item) => ({
      ...item,
      published: published?.classes.find((value) => value.class === item.class)?.unitNav ?? null,
    })),
    stale: day.stale === 1,
    deadline: day.deadline === null ? undefined : instant(day.deadline),
    feedDeadline: deadlines && instant(deadlines.feedMs),
    deadlineDoubt: deadlines?.doubt,
    restated,
    publication: published && { at: published.at, basis: published.basis, restatements: published.restatements },
  };
}

export const daysWithSummaries = ({ db }: Db) =>
  db
    .selectFrom('days')
    .leftJoin('reports', (join) =>
      join
        .onRef('reports.fund', '=', 'days.fund')
        .onRef('reports.date', '=', 'days.date')
        .onRef('reports.version', '=', 'days.version'),
    )
    .selectAll('days')
    .select('reports.summary');

/** What a day's status needs to know of its fund. */
export interface FundFacts {
  row: RowOf<'funds'>;
  rules?: Rules | undefined;
}

export async function dayStatuses(
  db: Db,
  days: readonly (RowOf<'days'> & { summary: string | null })[],
  factsOf: (fund: string) => FundFacts,
): Promise<DayStatus[]> {
  const restatedOf = await restatedAmong(db, days);
  // Both books have every day whose report is current.
  const isReported = ({ version, stale }: RowOf<'days'>) => version !== null && stale === 0;
  const lacking = await lackingAmong(
    db,
    days.filter((day) => !isReported(day)),
  );
  return days.map((day) => {
    const { row, rules } = factsOf(day.fund);
    const summary = day.summary ? BODIES.reports.summary.read(day.summary) : undefined;
    const { classes, ...standing } = standingOf(day, summary?.classes ?? [], rules, restatedOf(day));
    return {
      fund: day.fund,
      date: day.date,
      ...standing,
      lacks: isReported(day) ? [] : lacking(day.fund, day.date),
      suspended: isSuspended(row, day.date),
      report: summary && { ...summary, classes },
    };
  });
}
