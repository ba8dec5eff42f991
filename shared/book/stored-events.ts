import { must } from '../collections/collections';
import { type Link, linksOf, resolveCorrections } from '../feed/corrections';
import type { EventFilter, EventSet, Feed, Selection } from '../feed/feed';
import { storedEvent } from '../feed/parse-event';
import { TradeLines } from '../feed/trade-lines';
import type { Reader } from '../store/store';
import { type BookTables, MARKET } from './tables';

export const storedFeed = (reader: Reader<BookTables>, fund: string): Feed => ({
  own: new StoredEvents(reader, fund),
  market: new StoredEvents(reader, MARKET),
});

export const idsIn = (links: readonly Link[]): string[] => links.flatMap(({ id, target }) => [id, target]);

/** A set of events in a book's database. Every query is bounded by a day or by ids, never by the fund's history. */
export class StoredEvents implements EventSet {
  constructor(
    private readonly reader: Reader<BookTables>,
    private readonly fund: string,
  ) {}

  async select({ after = '', through = '9999', type }: EventFilter): Promise<Selection> {
    const query = this.events().select('body').where('date', '>', after).where('date', '<=', through);
    const rows = await (type ? query.where('type', '=', type) : query).execute();
    const events = rows.map(({ body }) => storedEvent(body));
    const corrected = events.length > 0 && (await this.links().limit(1).executeTakeFirst());
    const against = corrected
      ? await this.linksBy(
          'target',
          events.map(({ id }) => id),
        )
      : [];
    const links = await this.families(idsIn([...against, ...events.flatMap(linksOf)]));
    return { events, trades: { source: new TradeLines(), rows: new Int32Array() }, corrections: resolveCorrections(links) };
  }

  async countOn(date: string): Promise<number> {
    const query = this.events().select(({ fn }) => fn.countAll<number>().as('count'));
    return must(await query.where('date', '=', date).executeTakeFirst(), 'a count').count;
  }

  async lacks(ids: readonly string[]): Promise<string[]> {
    const held = new Set((await this.find(ids)).map(({ id }) => id));
    return ids.filter((id) => !held.has(id));
  }

  async find(ids: readonly string[]) {
    if (ids.length === 0) return [];
    return this.events().select(['id', 'date', 'type', 'body']).where(this.reader.among('id', ids)).execute();
  }

  /** Every link that can be reached from some ids, in either direction. */
  async families(ids: readonly string[]): Promise<Link[]> {
    const seen = new Set(ids);
    const links = new Map<string, Link>();
    for (let frontier = [...seen]; frontier.length > 0; ) {
      const found = [...(await this.linksBy('id', frontier)), ...(await this.linksBy('target', frontier))];
      for (const link of found) links.set(`${link.kind}\n${link.id}`, link);
      frontier = idsIn(found).filter((id) => !seen.has(id) && seen.add(id));
    }
    return [...links.values()];
  }

  private events() {
    return this.reader.db.selectFrom('events').where('fund', '=', this.fund);
  }

  private links() {
    return this.reader.db.selectFrom('links').select(['id', 'kind', 'target']).where('fund', '=', this.fund);
  }

  private linksBy(column: 'id' | 'target', ids: readonly string[]): Promise<Link[]> {
    return this.links().where(this.reader.among(column, ids)).execute();
  }
}
