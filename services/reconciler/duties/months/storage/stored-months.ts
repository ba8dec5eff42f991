import type { BothSides, Side } from '../../../../../contracts/primitives';
import { monthOf } from '../../../../../shared/accounting/calendar/period';
import { groupBy, must } from '../../../../../shared/base/collections';
import { unpackDay } from '../../../../../shared/book/stored/packed-day';
import type { Live } from '../../../../../shared/platform/live/live';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { bookDays, standingDays } from '../../../core/storage/book-days';
import { addDay, type BookMonth } from '../rules/book-month';
import { monthBody } from './tables';

/** With `cached`, a month that is not stored is summed once and not on every read. */
type MonthSource = Db & Partial<Pick<Live, 'cached'>>;

type DayId = { date: string; digest: string };

/** The stored months whose last day has not been restated. That is enough, as a day's digest covers all days before it. */
export const standingMonths = ({ db }: Db, fund: string, side: Side) =>
  db
    .selectFrom('book_months as months')
    .innerJoin('book_days as days', (join) =>
      join
        .onRef('days.fund', '=', 'months.fund')
        .onRef('days.side', '=', 'months.side')
        .onRef('days.digest', '=', 'months.digest'),
    )
    .selectAll('months')
    .where('months.fund', '=', fund)
    .where('months.side', '=', side)
    .where('days.stands', '=', 1)
    .orderBy('months.month');

export const daysOfBook = (db: Db, fund: string, side: Side, after: string, to = '9999') =>
  standingDays(db, fund, side)
    .select(['date', 'digest', 'previous_digest'])
    .where('date', '>', after)
    .where('date', '<=', to)
    .orderBy('date')
    .execute();

/** Sums some days of one month. `begun` is the sum of the month's earlier days, and is added to in place. */
export async function sumDays(db: Db, fund: string, side: Side, days: readonly DayId[], begun?: BookMonth) {
  const months = begun ? [begun] : [];
  for (const { digest } of days) {
    const query = bookDays(db, fund, side).select(['state', 'activity']).where('digest', '=', digest);
    addDay(months, await unpackDay(await query.executeTakeFirstOrThrow()));
  }
  return months[0];
}

/** The stored months that still hold, and the days after them by month. */
async function storedAndLater(db: Db, fund: string, side: Side, to = '9999') {
  let stored = await standingMonths(db, fund, side).where('months.date', '<=', to).execute();
  let later = await daysOfBook(db, fund, side, stored.at(-1)?.date ?? '', to);
  // If the two reads do not join up, a restatement came between them. A single read of all the days is consistent.
  if (later[0] && later[0].previous_digest !== (stored.at(-1)?.digest ?? ''))
    [stored, later] = [[], await daysOfBook(db, fund, side, '', to)];
  const months = stored.map(({ body }) => monthBody.read(body));
  return { months, later: [...groupBy(later, ({ date }) => monthOf(date))] };
}

async function addMonth(source: MonthSource, fund: string, side: Side, months: BookMonth[], days: readonly DayId[]) {
  const { date, digest } = must(days.at(-1), 'a day');
  const begun = months.at(-1)?.month === monthOf(date) ? months.pop() : undefined;
  const load = async () => monthBody.write(must(await sumDays(source, fund, side, days, begun), 'a month'));
  const body = await (source.cached?.(`month:${digest}`, load) ?? load());
  months.push(monthBody.read(body));
  return { fund, side, month: monthOf(date), date, digest, body };
}

/** A book's months from take-on, up to a date or to its latest day. */
export async function readMonths(source: MonthSource, fund: string, side: Side, to?: string): Promise<BookMonth[]> {
  const { months, later } = await storedAndLater(source, fund, side, to);
  for (const [, days] of later) await addMonth(source, fund, side, months, days);
  return months;
}

/** Both books' months for a request, which stores nothing and so shares its sums through the live cache. */
export async function readBothMonths(db: Db, live: Live, fund: string): Promise<BothSides<BookMonth[]>> {
  const source = { ...db, cached: live.cached.bind(live) };
  return { manager: await readMonths(source, fund, 'manager'), custodian: await readMonths(source, fund, 'custodian') };
}

/**
 * Stores what new days add, a month at a time so that a long history does not hold up other funds. Returns the book's
 * months once none is left to store.
 */
export async function storeNextMonth(tx: FundTransaction, side: Side): Promise<BookMonth[] | undefined> {
  const { db, fund } = tx;
  const { months, later } = await storedAndLater(tx, fund, side);
  if (!later[0]) return months;
  const [month, days] = later[0];
  const row = await addMonth(tx, fund, side, months, days);
  await db
    .deleteFrom('book_months')
    .where('fund', '=', fund)
    .where('side', '=', side)
    .where('month', '>=', month)
    .execute();
  await db
    .insertInto('book_months')
    .values({ ...row, changed: 1 })
    .execute();
  return later.length === 1 ? months : undefined;
}

/** The earliest month that has been stored since the last call. The call clears the marks, so it can have only one caller. */
export async function takeEarliestChange({ db, fund }: FundTransaction): Promise<string | undefined> {
  const changed = db.updateTable('book_months').set({ changed: 0 }).where('fund', '=', fund).where('changed', '=', 1);
  return (await changed.returning('month').execute()).map(({ month }) => month).sort()[0];
}
