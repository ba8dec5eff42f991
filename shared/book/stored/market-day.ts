import type { Definition } from '../../../contracts/books/closed-day';
import type { BookEvent } from '../../../contracts/events/events';
import { latestDefinitions } from '../../accounting/ledger/definitions';
import { eventsOfType } from '../../accounting/ledger/market';
import { MarketEvents } from '../../accounting/market/market-events';
import { sha256 } from '../../base/digest';
import { Altered } from '../../platform/store/chain';
import { unpack, unpackText } from '../../platform/store/packing';
import type { Reader } from '../../platform/store/store';

/** The books and the reconciler each keep the markets that closed days name. */
export interface MarketTables {
  markets: { digest: string; body: Buffer };
}

export const MARKET_TABLES_1 = 'create table markets (digest TEXT primary key, body BYTES not null);';

/** The whole market at the end of a day, as `outstandingOn` gives it. It is stored once, for all funds. */
export class MarketDay extends MarketEvents {
  private defined?: Map<string, Definition>;

  constructor(
    readonly digest: string,
    events: readonly BookEvent[],
  ) {
    super(events);
  }

  get definitions(): ReadonlyMap<string, Definition> {
    this.defined ??= latestDefinitions([], eventsOfType(this.events, 'instrument.defined')).definitions;
    return this.defined;
  }
}

export const NO_MARKET = new MarketDay('', []);

export async function loadMarket<DB extends MarketTables>(reader: Reader<DB>, digest: string): Promise<MarketDay> {
  if (!digest) return NO_MARKET;
  return reader.memo.of(`market ${digest}`, async () => {
    const { body } = await marketsIn(reader).select('body').where('digest', '=', digest).executeTakeFirstOrThrow();
    return new MarketDay(digest, await unpack<BookEvent[]>(body));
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
