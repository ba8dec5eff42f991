import type { BookEvent } from '../../../contracts/events/events';
import { linkHash } from '../../platform/store/chain';
import { unpackText } from '../../platform/store/packing';
import type { BookTables } from './tables';

// Events are stored in blocks, compressed. A row for each would take eight times the disk, and most of a busy day's time.
// A block's text is the JSON list of its origins and then each event as it was sent, with a record separator between.

/** No JSON text can hold this character. A line feed would not do, as an event from a topic can hold one. */
const SEPARATOR = '\x1e';
const SEPARATOR_BYTE = SEPARATOR.charCodeAt(0);

/** Reading one event means unpacking its block, so blocks stay small. */
const MOST_EVENTS = 1000;
const MOST_BYTES = 256 * 1024;

export type BlockRow = BookTables['event_blocks'];

/** An event's text is a stretch of `bytes`. */
export interface Arrival extends Pick<BookEvent, 'id' | 'date' | 'type'> {
  bytes: Buffer;
  start: number;
  end: number;
  origin: string;
}

/** One event of a block, with its number in the fund's chain. */
export interface FiledEvent extends Pick<BlockRow, 'seq' | 'date' | 'type' | 'received_at' | 'hash'> {
  origin: string;
  body: string;
}

/** Divides a batch into blocks of one date and type. Each keeps the order of arrival. */
export function intoBlocks<A extends Arrival>(arrivals: readonly A[]): A[][] {
  const blocks: A[][] = [];
  const filling = new Map<string, { block: A[]; size: number; date: string; type: string }>();
  let open: ReturnType<typeof filling.get>;
  for (const arrival of arrivals) {
    const { date, type, start, end } = arrival;
    if (open?.date !== date || open.type !== type) open = filling.get(date + type);
    if (!open || open.block.length === MOST_EVENTS || open.size + end - start > MOST_BYTES) {
      open = { block: [], size: 0, date, type };
      filling.set(date + type, open);
      blocks.push(open.block);
    }
    open.block.push(arrival);
    open.size += end - start;
  }
  return blocks;
}

export function blockBytes(block: readonly Arrival[]): Buffer {
  const origins = block.map(({ origin }) => origin);
  const head = JSON.stringify(origins.every((origin) => origin === origins[0]) ? origins.slice(0, 1) : origins);
  const size = block.reduce((total, { start, end }) => total + 1 + end - start, Buffer.byteLength(head));
  const joined = Buffer.allocUnsafe(size);
  let at = joined.write(head);
  for (const { bytes, start, end } of block) {
    joined[at++] = SEPARATOR_BYTE;
    at += bytes.copy(joined, at, start, end);
  }
  return joined;
}

export const blockHash = (previous: string, receivedAtMs: number, text: string | Buffer): string =>
  linkHash(previous, receivedAtMs, text);

export function eventsInText(
  { seq, date, type, received_at, hash }: Omit<BlockRow, 'body'>,
  text: string,
): FiledEvent[] {
  const [head = '', ...bodies] = text.split(SEPARATOR);
  const origins: string[] = JSON.parse(head);
  const first = seq - bodies.length + 1;
  return bodies.map((body, index) => {
    const origin = origins[index] ?? origins[0] ?? '';
    return { seq: first + index, date, type, received_at, hash, origin, body };
  });
}

export const eventsIn = async (row: BlockRow): Promise<FiledEvent[]> => eventsInText(row, await unpackText(row.body));

/** Calls `visit` with the bounds of each event in a block's bytes. */
export function eachEvent(bytes: Buffer, visit: (start: number, end: number) => void): void {
  for (let start = bytes.indexOf(SEPARATOR_BYTE) + 1; start > 0; ) {
    const end = bytes.indexOf(SEPARATOR_BYTE, start);
    visit(start, end < 0 ? bytes.length : end);
    start = end + 1;
  }
}
