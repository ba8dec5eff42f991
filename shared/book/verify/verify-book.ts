import type { BookState, ClosedDay } from '../../../contracts/books/closed-day';
import type { Side } from '../../../contracts/primitives';
import { nextNarrowDay } from '../../accounting/narrowing/narrow';
import { canonicalJson, firstDifference } from '../../base/digest';
import { Altered, type ChainHead } from '../../platform/store/chain';
import { commonTables } from '../../platform/store/retype';
import type { Reader } from '../../platform/store/store';
import { readMarkets, workOutMarket } from '../closing/markets';
import { storedFeed } from '../storage/stored-events';
import { type BookTables, MARKET } from '../storage/tables';
import type { DifferingDay } from '../stored/differing-day';
import { loadMarket, verifyMarkets } from '../stored/market-day';
import { contentOf, isIntact, readDay, unpackState } from '../stored/packed-day';
import { loadRules } from '../stored/rules';
import { verifyEvents } from './verify-events';

type Db = Reader<BookTables>;
type DayRow = BookTables['days'];

export interface VerifiedBook {
  heads: ChainHead[];
  days: number;
  differing: DifferingDay[];
}

/** Checks a book's chains of events, then closes every day again from them. Throws at the first altered record. */
export async function verifyBook(reader: Db, side: Side): Promise<VerifiedBook> {
  const { db } = reader;
  const names = db
    .selectFrom('funds')
    .select('fund')
    .union(db.selectFrom('event_blocks').select('fund'))
    .union(db.selectFrom('days').select('fund'));
  const funds = (await names.orderBy('fund').execute()).map(({ fund }) => fund);
  const heads: ChainHead[] = [];
  for (const fund of funds) heads.push(await verifyEvents(reader, side, fund));
  await verifyMarketDays(reader, side);
  const verified: VerifiedBook = { heads: heads.filter(({ seq }) => seq > 0), days: 0, differing: [] };
  for (const fund of funds.filter((name) => name !== MARKET)) {
    await verifyStoredDays(reader, side, fund);
    await rebuildDays(reader, side, fund, verified);
  }
  return verified;
}

async function verifyMarketDays(reader: Db, side: Side): Promise<void> {
  const { db } = reader;
  const named = db.selectFrom('days').select('market').union(db.selectFrom('market_days').select('digest as market'));
  await verifyMarkets(reader, `${side}-book`, await named.execute());
  for (const { date, digest } of await db.selectFrom('market_days').selectAll().orderBy('date').execute()) {
    const market = await workOutMarket(reader, date);
    // A market of the first form has its keys in no set order, and so another digest.
    if (market.digest === digest || market.text === canonicalJson((await loadMarket(reader, digest)).events)) continue;
    throw new Altered(`${side}-book: the market of ${date} is not what its events give`);
  }
}

const altered = (side: Side, { fund, date, version }: DayRow, how: string) =>
  new Altered(`${side}-book: ${fund} ${date}, version ${version}, ${how}`);

/** Yields days one at a time, since a fund's days do not fit in memory together. */
async function* daysOf({ db }: Db, fund: string, standingThrough?: string): AsyncGenerator<DayRow> {
  const all = db.selectFrom('days').where('fund', '=', fund);
  const some = standingThrough === undefined ? all : all.where('stands', '=', 1).where('date', '<=', standingThrough);
  for (const key of await some.select(['date', 'version']).orderBy('date').orderBy('version').execute()) {
    yield await all
      .selectAll()
      .where((eb) => eb.and(key))
      .executeTakeFirstOrThrow();
  }
}

async function verifyStoredDays(reader: Db, side: Side, fund: string): Promise<void> {
  let previous = '';
  for await (const row of daysOf(reader, fund)) {
    if (!(await isIntact(row))) throw altered(side, row, 'does not match its digest');
    const { day } = await readDay(row);
    const isFiled = day.fund === fund && day.date === row.date && day.method === row.method;
    if (!isFiled || day.state.netAssets !== row.net_assets)
      throw altered(side, row, 'is not filed as its content says');
    if (!row.stands) continue;
    if (row.previous_digest !== previous) throw altered(side, row, 'does not follow the day that stands before it');
    previous = row.digest;
  }
}

/** Each day is rebuilt on the stored day before it, so one that differs does not hide how the others do. */
async function rebuildDays(reader: Db, side: Side, fund: string, verified: VerifiedBook): Promise<void> {
  const progress = reader.db.selectFrom('funds').select('valid_through').where('fund', '=', fund);
  // Later days are waiting to be restated, so they may rightly differ from what the events now give.
  const { valid_through } = await progress.executeTakeFirstOrThrow();
  const rules = await loadRules(commonTables(reader), fund);
  const [feed, markets] = [storedFeed(reader, fund), await readMarkets(reader)];
  let previous: BookState | undefined;
  for await (const row of daysOf(reader, fund, valid_through)) {
    const { form, day: stored } = await readDay(row);
    if (rules?.terms.digestOn(row.date) !== stored.termsDigest) {
      throw altered(side, row, 'was closed under other terms than the book now holds for that day');
    }
    const { day, waiting } = await nextNarrowDay(feed, markets, previous, rules);
    const difference = day ? differenceOf(stored, form, day) : `it can no longer be closed: ${waiting.reason}`;
    const { date, version, digest, method } = row;
    if (difference) verified.differing.push({ book: side, fund, date, version, digest, method, difference });
    verified.days++;
    previous = await unpackState(row.state);
  }
}

function differenceOf(stored: ClosedDay, form: number, rebuilt: ClosedDay): string | undefined {
  // The first form had no place for notes.
  const found = firstDifference(contentOf(stored), contentOf(form === 1 ? { ...rebuilt, notes: undefined } : rebuilt));
  return found && `${found.path} is stored as ${found.one}, and rebuilds as ${found.other}`;
}
