import { setImmediate } from 'node:timers/promises';
import { type Link, linksOf } from '../../accounting/feed/corrections';
import { chunks, groupBy, must } from '../../base/collections';
import { packText } from '../../platform/store/packing';
import type { BookTx } from '../storage/book';
import { blockBytes, blockHash, intoBlocks } from '../storage/event-blocks';
import { fundRow, reopenFrom } from '../storage/funds';
import { idsIn, StoredEvents } from '../storage/stored-events';
import type { Candidate } from './event-batch';

const BLOCKS_AT_ONCE = 16;

/** Adds new events to a fund's chain, and has the days that they affect closed again. */
export async function appendEvents(
  tx: BookTx,
  fund: string,
  fresh: readonly Candidate[],
  nowMs: number,
): Promise<void> {
  await extendChain(tx, fund, fresh, nowMs);
  const links: Link[] = [];
  for (const { parsed } of fresh) if (parsed) links.push(...linksOf(parsed.event));
  await tx.insert(
    'links',
    links.map((link) => ({ fund, ...link })),
  );

  // A correction can change which of its target's other corrections stands, so its whole family counts as changed.
  const stored = new StoredEvents(tx, fund);
  const related = await stored.find(idsIn(await stored.families(idsIn(links))));
  await dateTargets(tx, fund, fresh, links, related);
  const earliest = [...fresh, ...related.values()].reduce(
    (first, { type, date }) => (type === 'fund.opened' ? '' : date < first ? date : first),
    '9999',
  );
  await reopenFrom(tx, fund, earliest, nowMs);
}

async function extendChain(tx: BookTx, fund: string, fresh: readonly Candidate[], nowMs: number): Promise<void> {
  let { seq, hash } = await fundRow(tx, fund);
  for (const blocks of chunks(intoBlocks(fresh), BLOCKS_AT_ONCE)) {
    const ids: { fund: string; id: string; seq: number }[] = [];
    const rows = Promise.all(
      blocks.map(async (block) => {
        const { date, type } = must(block[0], 'an event');
        const bytes = blockBytes(block);
        for (const { id } of block) ids.push({ fund, id, seq: ++seq });
        hash = blockHash(hash, nowMs, bytes);
        return { fund, seq, size: block.length, date, type, received_at: nowMs, hash, body: await packText(bytes) };
      }),
    );
    // Large blocks are compressed on other threads meanwhile.
    const [packed] = await Promise.all([rows, tx.insert('event_ids', ids)]);
    await tx.insert('event_blocks', packed);
    if (blocks.length === BLOCKS_AT_ONCE) await setImmediate();
  }
  await tx.db.updateTable('funds').set({ seq, hash }).where('fund', '=', fund).execute();
}

/** Stores the date of a link's target once both have arrived, so that a day can find the links that void its events. */
async function dateTargets(
  { db, among }: BookTx,
  fund: string,
  fresh: readonly Candidate[],
  links: readonly Link[],
  related: ReadonlyMap<string, { date: string }>,
): Promise<void> {
  const undated = db.selectFrom('links').select('target').where('fund', '=', fund).where('target_date', 'is', null);
  if (!(await undated.limit(1).executeTakeFirst())) return;
  const known = [
    ...fresh,
    ...links.flatMap(({ target: id }) => (related.has(id) ? { id, date: must(related.get(id), 'a target').date } : [])),
  ];
  for (const [date, targets] of groupBy(known, (target) => target.date)) {
    const ids = targets.map(({ id }) => id);
    await db
      .updateTable('links')
      .set({ target_date: date })
      .where('fund', '=', fund)
      .where(among('target', ids))
      .execute();
  }
}
