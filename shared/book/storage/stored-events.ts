import { sql } from 'kysely';
import type { BookEvent } from '../../../contracts/events/events';
import { storedEvent } from '../../accounting/events/parse-event';
import { type Link, linksOf, resolveCorrections } from '../../accounting/feed/corrections';
import type { EventFilter, EventSet, Feed, Selection } from '../../accounting/feed/feed';
import { TradeLines, TradeRows } from '../../accounting/trade-columns/trade-lines';
import { chunks, must } from '../../base/collections';
import { unpackBytes } from '../../platform/store/packing';
import type { Reader } from '../../platform/store/store';
import { eachEvent, eventsIn, type FiledEvent } from './event-blocks';
import { type BookTables, MARKET } from './tables';

const IDS_A_QUERY = 10_000;
const BLOCKS_AT_ONCE = 8;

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
    const query = this.blocks().select('body').where('date', '>', after).where('date', '<=', through);
    const rows = await (type ? query.where('type', '=', type) : query).execute();
    const events: BookEvent[] = [];
    const source = new TradeLines();
    for (const some of chunks(rows, BLOCKS_AT_ONCE)) {
      for (const bytes of await Promise.all(some.map(({ body }) => unpackBytes(body)))) {
        eachEvent(bytes, (start, end) => {
          if (!source.take(bytes, start, end)) events.push(storedEvent(bytes.toString('utf8', start, end)));
        });
      }
    }
    const voiding = this.links().where('target_date', '>', after).where('target_date', '<=', through);
    const against = rows.length > 0 ? await voiding.execute() : [];
    const links = await this.families(idsIn([...against, ...events.flatMap(linksOf)]));
    return { events, trades: new TradeRows(source), corrections: resolveCorrections(links) };
  }

  async countOn(date: string): Promise<number> {
    const blocks = await this.blocks().select('size').where('date', '=', date).execute();
    return blocks.reduce((count, { size }) => count + size, 0);
  }

  async lacks(ids: readonly string[]): Promise<string[]> {
    const held = new Set((await this.numbersOf(ids)).map(({ id }) => id));
    return ids.filter((id) => !held.has(id));
  }

  /** The stored events that have these ids. */
  async find(ids: readonly string[]): Promise<Map<string, FiledEvent>> {
    const found = new Map<string, FiledEvent>();
    let block: FiledEvent[] = [];
    for (const { id, seq } of (await this.numbersOf(ids)).sort((a, b) => a.seq - b.seq)) {
      if (seq > (block.at(-1)?.seq ?? 0)) block = await this.blockAfter(seq - 1);
      found.set(id, must(block[seq - (block[0]?.seq ?? 0)], `event ${seq} of ${this.fund}`));
    }
    return found;
  }

  /** Up to `limit` events after a number, in the order of the chain. */
  async page(after: number, limit: number, date?: string): Promise<FiledEvent[]> {
    const page: FiledEvent[] = [];
    while (page.length < limit) {
      const block = await this.blockAfter(page.at(-1)?.seq ?? after, date);
      if (block.length === 0) break;
      page.push(...block.filter(({ seq }) => seq > after));
    }
    return page.slice(0, limit);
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

  private linksBy(column: 'id' | 'target', ids: readonly string[]): Promise<Link[]> {
    return this.links().where(this.reader.among(column, ids)).execute();
  }

  private async numbersOf(ids: readonly string[]): Promise<{ id: string; seq: number }[]> {
    const { db, among } = this.reader;
    const query = db.selectFrom('event_ids').select(['id', 'seq']).where('fund', '=', this.fund);
    const found = [];
    for (const some of chunks(ids, IDS_A_QUERY)) found.push(await query.where(among('id', some)).execute());
    return found.flat();
  }

  private async blockAfter(seq: number, date?: string): Promise<FiledEvent[]> {
    // A plain `order by seq` would tempt the planner to walk the whole chain for the date.
    const firstOfDate = (day: string) =>
      this.blocks().select(sql<number>`min(seq + 0)`.as('seq')).where('date', '=', day).where(sql`seq + 0`, '>', seq);
    const next = date ? this.blocks().where('seq', '=', firstOfDate(date)) : this.blocks().where('seq', '>', seq);
    const row = await next.selectAll().orderBy('seq').limit(1).executeTakeFirst();
    return row ? eventsIn(row) : [];
  }

  private blocks() {
    return this.reader.db.selectFrom('event_blocks').where('fund', '=', this.fund);
  }

  private links() {
    return this.reader.db.selectFrom('links').select(['id', 'kind', 'target']).where('fund', '=', this.fund);
  }
}
