import type { BookState } from '../../contracts/closed-day';
import type { Side } from '../../contracts/primitives';
import { isIntact, serialiseDay } from '../ledger/packed-day';
import { verifyMarkets } from '../market/market-day';
import { nextNarrowDay } from '../market/narrow';
import { common } from '../service/service';
import { loadRules } from '../service/settings';
import { Altered, type ChainHead } from '../store/chain';
import type { Reader } from '../store/store';
import { readMarkets, workOutMarket } from './markets';
import { storedFeed } from './stored-events';
import { type BookTables, MARKET } from './tables';
import { verifyEvents } from './verify-events';

type Db = Reader<BookTables>;

/** Checks a book's chains of events, then closes every day again from them. Throws at the first altered record. */
export async function verifyBook(reader: Db, side: Side): Promise<{ heads: ChainHead[]; days: number }> {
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
  let days = 0;
  for (const fund of funds) if (fund !== MARKET) days += await verifyDays(reader, side, fund);
  return { heads: heads.filter(({ seq }) => seq > 0), days };
}

async function verifyMarketDays(reader: Db, side: Side): Promise<void> {
  const { db } = reader;
  const named = db.selectFrom('days').select('market').union(db.selectFrom('market_days').select('digest as market'));
  await verifyMarkets(reader, `${side}-book`, await named.execute());
  for (const { date, digest } of await db.selectFrom('market_days').selectAll().orderBy('date').execute()) {
    if ((await workOutMarket(reader, date)).digest === digest) continue;
    throw new Altered(`${side}-book: the market of ${date} is not what its events give`);
  }
}

async function verifyDays(reader: Db, side: Side, fund: string): Promise<number> {
  const ofFund = reader.db.selectFrom('days').where('fund', '=', fund);
  const rows = await ofFund
    .select(['date', 'version', 'stands', 'digest', 'net_assets'])
    .orderBy('date')
    .orderBy('version')
    .execute();
  const altered = (row: (typeof rows)[number], how: string) =>
    new Altered(`${side}-book: ${fund} ${row.date}, version ${row.version}, ${how}`);
  for (const row of rows) {
    const stored = await ofFund
      .selectAll()
      .where('date', '=', row.date)
      .where('version', '=', row.version)
      .executeTakeFirstOrThrow();
    if (!(await isIntact(stored))) throw altered(row, 'does not match its digest');
  }

  const progress = await reader.db
    .selectFrom('funds')
    .select('valid_through')
    .where('fund', '=', fund)
    .executeTakeFirstOrThrow();
  const rules = await loadRules(common(reader), fund);
  const [feed, markets] = [storedFeed(reader, fund), await readMarkets(reader)];
  let base: { state?: BookState; digest: string } = { digest: '' };
  // Later days are waiting to be restated, so they may rightly differ from what the events now give.
  const settled = rows.filter(({ stands, date }) => stands && date <= progress.valid_through);
  for (const row of settled) {
    const day = rules && (await nextNarrowDay(feed, markets, base.state, rules)).day;
    if (!day || serialiseDay(day, base.digest).digest !== row.digest || day.state.netAssets !== row.net_assets) {
      throw altered(row, 'is not what its events and terms give');
    }
    base = { state: day.state, digest: row.digest };
  }
  return settled.length;
}
