import type { Restated, Restatement } from '../../../../contracts/reports/publication';
import { worstLevel } from '../../../../contracts/reports/report';
import { groupBy } from '../../../../shared/base/collections';
import { unitNavDiffers } from '../../engine/day/2-balances/nav-grades';
import type { Db } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { entriesIn } from '../storage/audit';
import { BODIES } from '../storage/bodies';

type Day = Pick<RowOf<'days'>, 'fund' | 'date' | 'published' | 'error_cause' | 'error_since'>;
type DayKey = Pick<Day, 'fund' | 'date'>;

const keyOf = ({ fund, date }: DayKey) => `${date} ${fund}`;

function summarise(day: Day, restatements: Restatement[] = []): Restated | undefined {
  const last = restatements.at(-1);
  if (!last) return undefined;
  const level = worstLevel(last.grades);
  const awaitsCause = day.error_since !== null && unitNavDiffers({ level });
  return {
    number: last.number,
    at: last.at,
    level,
    worstLevel: worstLevel(restatements.flatMap(({ grades }) => grades)),
    grades: last.grades,
    awaitsCause,
    cause: awaitsCause ? undefined : (day.error_cause ?? undefined),
  };
}

/** Reads how some days were restated, in one query of the audit chain, which has the only copy of the grades. */
export async function restatedAmong({ db, among }: Db, days: readonly Day[]) {
  const restated = days.filter(({ published }) => published && BODIES.days.published.read(published).restatements > 0);
  const query = db
    .selectFrom('audit')
    .selectAll()
    .where(among('fund', [...new Set(restated.map(({ fund }) => fund))]))
    .where(among('subject', [...new Set(restated.map(({ date }) => date))]))
    .where('kind', '=', 'nav.restated');
  const rows = restated.length > 0 ? await query.execute() : [];
  const all = entriesIn(rows, 'nav.restated')
    .map(({ detail }) => detail)
    .sort((a, b) => a.number - b.number);
  const byDay = groupBy(all, keyOf);
  return (day: Day): Restated | undefined => summarise(day, byDay.get(keyOf(day)));
}

/** A fund's restated days from one date through another, in order. */
export async function restatedBetween(db: Db, fund: string, from: string, through: string) {
  const ofFund = db.db.selectFrom('days').selectAll().where('fund', '=', fund);
  const days = await ofFund.where('date', '>=', from).where('date', '<=', through).orderBy('date').execute();
  const restatedOf = await restatedAmong(db, days);
  const found = new Map<string, Restated>();
  for (const day of days) {
    const restated = restatedOf(day);
    if (restated) found.set(day.date, restated);
  }
  return found;
}

export const restatedOn = async (db: Db, fund: string, date: string): Promise<Restated | undefined> =>
  (await restatedBetween(db, fund, date, date)).get(date);
