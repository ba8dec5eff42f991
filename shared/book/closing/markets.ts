import { standing } from '../../accounting/feed/feed';
import { MarketDay, NO_MARKET } from '../../accounting/market/market-day';
import { outstandingOn } from '../../accounting/market/outstanding';
import type { MarketHistory } from '../../accounting/narrowing/narrow';
import { type MarketNews, newsIn } from '../../accounting/narrowing/news';
import { sha256 } from '../../base/digest';
import { packText } from '../../platform/store/packing';
import type { Reader } from '../../platform/store/store';
import type { Sender } from '../outgoing/to-reconciler';
import { sendMarket } from '../outgoing/to-reconciler';
import type { BookTx } from '../storage/book';
import { StoredEvents } from '../storage/stored-events';
import { type BookTables, MARKET } from '../storage/tables';
import { loadMarket, marketText } from '../stored/market-day';

type Db = Reader<BookTables>;

const NO_NEWS: MarketNews = { events: NO_MARKET, flags: [], disputed: [] };

/** The market of a date, from the last one before it and the events since. */
export async function workOutMarket(db: Db, date: string): Promise<{ digest: string; text: string }> {
  const earlier = db.db.selectFrom('market_days').selectAll().where('date', '<', date).orderBy('date', 'desc');
  const { date: after = '', digest = '' } = (await earlier.limit(1).executeTakeFirst()) ?? {};
  const { events } = await standing(new StoredEvents(db, MARKET), { after, through: date });
  const outstanding = outstandingOn(date, (await loadMarket(db, digest)).events.concat(events));
  const text = marketText.write(outstanding);
  return { digest: outstanding.length > 0 ? sha256(text) : '', text };
}

const marketDay = ({ db }: Db, date: string) =>
  db.selectFrom('market_days').select('digest').where('date', '=', date).executeTakeFirst();

async function historyOf(db: Db, make: (date: string) => Promise<MarketDay>): Promise<MarketHistory> {
  const head = await db.db.selectFrom('funds').select('hash').where('fund', '=', MARKET).executeTakeFirst();
  if (!head?.hash) return { on: async () => NO_MARKET, between: async () => NO_NEWS };
  return {
    async on(date) {
      const known = await marketDay(db, date);
      return known ? loadMarket(db, known.digest) : make(date);
    },
    // Any new event moves the head of the market's chain.
    between: (after, through) =>
      db.memo.of(`news ${head.hash} ${after} ${through}`, () =>
        newsIn(new StoredEvents(db, MARKET), { after, through }),
      ),
  };
}

/** The markets for a caller that only reads. One that is not stored is worked out each time. */
export const readMarkets = (db: Db): Promise<MarketHistory> =>
  historyOf(db, async (date) => {
    const { digest, text } = await workOutMarket(db, date);
    return new MarketDay(digest, marketText.read(text));
  });

/** The markets for closing days. The first fund to need a day's market stores it and sends it to the reconciler. */
export const keepMarkets = (tx: BookTx, book: Sender): Promise<MarketHistory> =>
  historyOf(tx, async (date) => {
    await tx.lock(['market']);
    // Another instance may have been first.
    return loadMarket(tx, (await marketDay(tx, date))?.digest ?? (await keepMarket(tx, book, date)));
  });

async function keepMarket(tx: BookTx, book: Sender, date: string): Promise<string> {
  const { digest, text } = await workOutMarket(tx, date);
  await tx.insert('market_days', [{ date, digest }]);
  const held = await tx.db.selectFrom('markets').select('digest').where('digest', '=', digest).executeTakeFirst();
  if (!digest || held) return digest;
  const market = { digest, body: await packText(text) };
  await tx.insert('markets', [market]);
  await sendMarket(tx, book, market);
  return digest;
}
