import { gunzipSync, gzipSync } from 'node:zlib';
import { eventsInText } from '../../shared/book/storage/event-blocks';

/** The texts of the events in some rows of `event_blocks`. */
export const bodiesIn = (rows) =>
  rows.flatMap((row) => eventsInText(row, gunzipSync(row.body).toString()).map(({ body }) => body));

export const TRADE_BLOCKS = "select * from event_blocks where type = 'trade.executed' order by seq";

/** A statement that alters a block as a forger would, leaving it well formed. */
export function forgedBlock(row, from, to, dialect = 'sqlite') {
  const hex = gzipSync(gunzipSync(row.body).toString().replace(from, to)).toString('hex');
  const bytes = dialect === 'sqlite' ? `x'${hex}'` : `'\\x${hex}'`;
  return `update event_blocks set body = ${bytes} where fund = '${row.fund}' and seq = ${row.seq}`;
}
