import type { BookEvent } from '../../../contracts/events/events';
import { MarketDay, NO_MARKET } from '../../accounting/market/market-day';
import { canonicalJson, sha256 } from '../../base/digest';
import { Altered } from '../../platform/store/chain';
import { unpackText } from '../../platform/store/packing';
import type { Reader } from '../../platform/store/store';
import { jsonColumn } from '../../platform/store/stored-body';

/** The books and the reconciler each keep the markets that closed days name. */
export interface MarketTables {
  markets: { digest: string; body: Buffer };
}

/** The text of `markets.body`, which is stored packed. Its keys are sorted, since its SHA-256 is the market's digest. */
export const marketText = jsonColumn<BookEvent[]>(canonicalJson);

export const MARKET_TABLES_1 = 'create table markets (digest TEXT primary key, body BYTES not null);';

export async function loadMarket<DB extends MarketTables>(reader: Reader<DB>, digest: string): Promise<MarketDay> {
  if (!digest) return NO_MARKET;
  return reader.memo.of(`market ${digest}`, async () => {
    const { body } = await marketsIn(reader).select('body').where('digest', '=', digest).executeTakeFirstOrThrow();
    return new MarketDay(digest, marketText.read(await unpackText(body)));
  });
}

export const marketsIn = <DB extends MarketTables>(reader: Reader<DB>) =>
  (reader as unknown as Reader<MarketTables>).db.selectFrom('markets');

/** Every stored market must match its digest, and each of `named` must be among them. */
export async function verifyMarkets<DB extends MarketTables>(
  reader: Reader<DB>,
  service: string,
  named: readonly { market: string | null }[],
): Promise<void> {
  const stored = new Set((await marketsIn(reader).select('digest').execute()).map(({ digest }) => digest));
  const missing = named.find(({ market }) => market && !stored.has(market));
  if (missing) throw new Altered(`${service}: market ${missing.market} is missing`);
  for (const digest of stored) {
    const { body } = await marketsIn(reader).select('body').where('digest', '=', digest).executeTakeFirstOrThrow();
    if ((await unpackText(body).then(sha256, () => '')) !== digest) {
      throw new Altered(`${service}: market ${digest} does not match its digest`);
    }
  }
}
