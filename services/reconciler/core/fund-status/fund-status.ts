import { sql } from 'kysely';
import { bothSides } from '../../../../contracts/primitives';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { rulesOf } from '../../../../shared/accounting/terms/rules';
import { TermsHistory } from '../../../../shared/accounting/terms/terms-history';
import { groupBy, indexBy, must } from '../../../../shared/base/collections';
import { listSettings } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Db } from '../context/reconciler';
import { dayStatuses, daysWithSummaries } from '../publishing/day-status';
import { NO_FUND, type RowOf } from '../schema/tables';
import { BODIES } from '../storage/bodies';
import { booksFrom, datedAheadOf, waitingOf } from '../storage/funds';
import { DOUBTFUL_PREFIX } from './doubtful-events';
import { BLOCKING, bearsOnState, rankOf, stateAt, UNATTRIBUTED, UNPUBLISHED } from './fund-state';

const WARNED_OF = ['calendar', 'refused', 'ahead', ...BLOCKING];

/** Each fund's latest day and its worst. */
function daysShown(reader: Db, names: string[]) {
  const funds = reader.db.selectFrom('funds').select('funds.fund').where(reader.among('funds.fund', names));
  const latest = funds.select(sql<string | null>`(select max(date) from days where days.fund = funds.fund)`.as('date'));
  const shown = latest.union(funds.select('worst_day as date'));
  return daysWithSummaries(reader).where(
    sql<boolean>`(days.fund, days.date) in (select fund, date from ${shown} as shown)`,
  );
}

async function countDays({ db, among }: Db, names: string[], which: typeof UNPUBLISHED) {
  const days = db.selectFrom('days').select(['fund', db.fn.countAll<number>().as('count')]);
  const rows = await days.where(among('fund', names)).where(which).groupBy('fund').execute();
  return new Map(rows.map(({ fund, count }) => [fund, Number(count)]));
}

async function rulesOfEach(reader: Db, names: string[]) {
  const calendars = (await listSettings(commonTables(reader), 'calendar')).flatMap(({ value }) => value);
  const rows = await listSettings(commonTables(reader), 'terms', names);
  return new Map(rows.map(({ key, value }) => [key, rulesOf(new TermsHistory(value), calendars)]));
}

/** The status of a page of funds, in the same few queries however long the page is. */
export async function statusesOf(reader: Db, funds: RowOf<'funds'>[]): Promise<Map<string, FundStatus>> {
  const { db, among } = reader;
  const names = funds.map(({ fund }) => fund);
  const ofThese = among('fund', [...names, NO_FUND]);
  const byFund = <T extends { fund: string }>(rows: T[]) => groupBy(rows, ({ fund }) => fund);
  const bookRows = byFund(await db.selectFrom('books').selectAll().where(ofThese).execute());
  const booksOf = (fund: string) => booksFrom(bookRows.get(fund) ?? [], fund);
  const rules = await rulesOfEach(reader, names);
  const views = new Map(funds.map((row) => [row.fund, { row, rules: rules.get(row.fund) }]));
  const dayRows = await daysShown(reader, names).orderBy('days.date').execute();
  const days = byFund(await dayStatuses(reader, dayRows, (fund) => must(views.get(fund), 'the fund')));
  const conditions = db
    .selectFrom('conditions')
    .selectAll()
    .where(ofThese)
    .where((eb) => eb('subject', 'in', WARNED_OF).or(bearsOnState).or('subject', 'like', `${DOUBTFUL_PREFIX}%`));
  const wrong = byFund(await conditions.orderBy('subject').execute());
  const aheadForAll = (wrong.get(NO_FUND) ?? []).filter(({ subject }) => subject === 'ahead');
  const [unpublished, unattributed] = [
    await countDays(reader, names, UNPUBLISHED),
    await countDays(reader, names, UNATTRIBUTED),
  ];

  const statusOf = ({ fund }: RowOf<'funds'>): FundStatus => {
    const [books, shared, own] = [booksOf(fund), booksOf(NO_FUND), wrong.get(fund) ?? []];
    const { worstDay, urgency } = rankOf(
      days.get(fund) ?? [],
      own.map(({ subject }) => subject),
    );
    const troubles = [
      ...own.filter(({ subject }) => WARNED_OF.includes(subject) || subject.startsWith(DOUBTFUL_PREFIX)),
      ...aheadForAll,
    ].map(({ body, fund: whose }) => {
      const { reasons, date, details } = BODIES.conditions.body.read(body);
      return { reasons, date, details: whose ? details : details.map((line) => `For every fund: ${line}`) };
    });
    return {
      fund,
      name: rules.get(fund)?.terms.latest.name,
      state: stateAt(urgency),
      books: bothSides((side) => ({
        closedThrough: books[side].closed_through || undefined,
        waiting: waitingOf(books[side]),
        refusedEvents: books[side].refusals,
        datedAhead: datedAheadOf(books[side]),
        marketDatedAhead: datedAheadOf(shared[side]),
      })),
      warnings: troubles.flatMap(({ details }) => details),
      troubles,
      day: days.get(fund)?.at(-1),
      worstDay,
      unpublishedDays: unpublished.get(fund) ?? 0,
      unattributedDays: unattributed.get(fund) ?? 0,
    };
  };
  return indexBy(funds.map(statusOf), ({ fund }) => fund);
}
