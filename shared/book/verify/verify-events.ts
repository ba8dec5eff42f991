import type { Side } from '../../../contracts/primitives';
import { storedEvent } from '../../accounting/events/parse-event';
import { type Link, linksOf } from '../../accounting/feed/corrections';
import { indexBy } from '../../base/collections';
import { quoted } from '../../base/input-error';
import { Altered, type ChainHead, walkChain } from '../../platform/store/chain';
import { unpackText } from '../../platform/store/packing';
import type { Reader } from '../../platform/store/store';
import { type BlockRow, blockHash, eventsInText } from '../storage/event-blocks';
import { type BookTables, MARKET } from '../storage/tables';

const BLOCKS_A_PAGE = 20;

export const eventChainName = (side: Side, fund: string): string => `${side}-book/${fund}`;

const linkKey = ({ id, kind, target }: Link) => `${quoted(id)} ${kind} ${quoted(target)}\n${id}\n${target}`;

/** Checks a fund's chain of events, and that its indexes say what the events do. Throws at the first altered record. */
export async function verifyEvents({ db, among }: Reader<BookTables>, side: Side, fund: string): Promise<ChainHead> {
  const head = { chain: eventChainName(side, fund), seq: 0, hash: '' };
  const allLinks = await db.selectFrom('links').selectAll().where('fund', '=', fund).execute();
  const links = new Set(allLinks.map(linkKey));
  const targetDates = new Map(allLinks.map(({ target }): [string, string | null] => [target, null]));
  const ids = db.selectFrom('event_ids').where('fund', '=', fund);
  const blocks = db.selectFrom('event_blocks').selectAll().where('fund', '=', fund).orderBy('seq');
  const withText = async (row: BlockRow) => ({ ...row, text: await unpackText(row.body).catch(() => '') });
  const pages = walkChain<BlockRow & { text: string }>(
    {
      after: async (seq) =>
        Promise.all((await blocks.where('seq', '>', seq).limit(BLOCKS_A_PAGE).execute()).map(withText)),
      sizeOf: ({ size }) => size,
      hashOf: (previous, row) => blockHash(previous, row.received_at, row.text),
      describe: ({ type, date }) => `${type} of ${date}`,
    },
    head,
  );

  for await (const rows of pages) {
    for (const row of rows) {
      const filed = eventsInText(row, row.text).map(({ seq, body }) => ({ seq, event: storedEvent(body) }));
      const wanted = filed.map(({ event }) => event.id);
      const indexed = indexBy(await ids.selectAll().where(among('id', wanted)).execute(), ({ id }) => id);
      for (const { seq, event } of filed) {
        if (targetDates.has(event.id)) targetDates.set(event.id, event.date);
        const isPlaced = filed.length === row.size && indexed.get(event.id)?.seq === seq;
        const isFiled = event.date === row.date && event.type === row.type && (event.fund ?? MARKET) === fund;
        if (isPlaced && isFiled && linksOf(event).every((link) => links.delete(linkKey(link)))) continue;
        throw new Altered(
          `${head.chain}: record ${seq}, event ${quoted(event.id)}, is not indexed as its content says`,
        );
      }
    }
  }

  const [stray] = links;
  if (stray) throw new Altered(`${head.chain}: no event says that ${stray.split('\n')[0]}`);
  const recorded = await db.selectFrom('funds').select(['seq', 'hash']).where('fund', '=', fund).executeTakeFirst();
  if (recorded?.seq !== head.seq || recorded.hash !== head.hash) {
    throw new Altered(
      `${head.chain}: the chain ends at record ${head.seq}, which is not its recorded head, record ${recorded?.seq}`,
    );
  }
  const misdated = allLinks.find(({ target, target_date }) => targetDates.get(target) !== target_date);
  if (misdated) throw new Altered(`${head.chain}: the correction ${quoted(misdated.id)} is filed under another date`);
  const { count } = await ids.select(({ fn }) => fn.countAll<number>().as('count')).executeTakeFirstOrThrow();
  if (count !== head.seq) throw new Altered(`${head.chain}: ${count} ids are indexed for ${head.seq} events`);
  return head;
}
