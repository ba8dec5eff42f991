import type { Break, DayReport } from '../../../../contracts/reports/report';
import type { TailDay } from '../../../../contracts/reports/tails';
import { explainBreak } from '../../../../contracts/wording/breaks';
import type { Period } from '../../../../shared/accounting/calendar/period';
import { decimal, money, sum } from '../../../../shared/accounting/decimal/decimal';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import type { Db } from '../context/reconciler';
import { BODIES } from '../storage/bodies';
import { reportsOf } from '../storage/reports';
import { publishedOf } from './day-status';
import { officialRecords } from './publish';
import { restatedBetween } from './restated';

/** A tolerance's running total of records has a summary, and no differences to word. */
const inChinese = (item: Break): string =>
  item.differences.length > 0 ? explainBreak(item, 'zh') : `自 ${item.firstSeen} 起容差内记录差异的累计数。`;

function tailsIn(report: DayReport, reportVersion: number, clause: string | undefined): TailDay[] {
  const { date, tolerated, bridge, breaks } = report;
  const amounts = new Map(bridge.lines.map((line) => [line.break, line.amount]));
  const ids = new Set(tolerated.map(({ id }) => id));
  const causes = tolerated
    .filter(({ causedBy }) => !causedBy.some((id) => ids.has(id)))
    .map((item) => {
      const { id, area, key, summary } = item;
      return { area, key, summary, summaryZh: inChinese(item), amount: amounts.get(id) };
    });
  if (causes.length === 0 && !clause) return [];
  const alone = clause !== undefined || breaks.length === 0;
  const absorbed = alone ? bridge.difference : money(sum(causes, ({ amount = '0' }) => decimal(amount)));
  const classes = alone ? report.classes.filter(({ level }) => level !== 'agreed') : [];
  return [{ date, reportVersion, absorbed, clause, classes, causes }];
}

/** Each day of a period on which a tolerance absorbed something. One that was published over a tail stays as it was. */
export async function tailDifferences(db: Db, rules: Rules, { start, end }: Period): Promise<TailDay[]> {
  const { fund } = rules.terms.latest;
  if (!rules.terms.versions.some(({ tolerances = {} }) => Object.keys(tolerances).length > 0)) return [];
  const days = db.db.selectFrom('days').selectAll().where('fund', '=', fund).where('date', '>=', start);
  const items: TailDay[] = [];
  for (const day of await days.where('date', '<=', end).orderBy('date').execute()) {
    const records = publishedOf(day)?.basis === 'tail' ? await officialRecords(db, fund, day.date) : undefined;
    const version = records?.publication.reportVersion ?? day.version;
    if (!version) continue;
    const stored = reportsOf(db, fund, day.date).select('body').where('version', '=', version);
    const report = await BODIES.reports.body.read((await stored.executeTakeFirstOrThrow()).body);
    items.push(...tailsIn(report, version, records?.publication.clause));
  }
  const restated = await restatedBetween(db, fund, start, end);
  return items.map((item) => ({ ...item, restated: restated.get(item.date) }));
}
