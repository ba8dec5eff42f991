import type { BookEvent } from '../../contracts/events';
import { linkHash } from '../store/chain';
import { unpackText } from '../store/packing';
import type { BookTables } from './tables';

// Events are stored in blocks, compressed. A row for each would take eight times the disk, and most of a busy day's time.
// A block's text is the JSON list of its origins and then each event as it was sent, with a record separator between.

/** No JSON text can hold it, whereas an event from a topic can hold line feeds. */
export const SEPARATOR = '\x1e';

/** Reading one event means unpacking its block, so blocks stay small. */
const MOST_EVENTS = 1000;
const MOST_CHARACTERS = 256 * 1024;

export type BlockRow = BookTables['event_blocks'];

export interface Arrival {
  event: Pick<BookEvent, 'id' | 'date' | 'type'>;
  text: string;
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
  const filling = new Map<string, { block: A[]; characters: number }>();
  for (const arrival of arrivals) {
    const key = arrival.event.date + arrival.event.type;
    let open = filling.get(key);
    if (!open || open.block.length === MOST_EVENTS || open.characters + arrival.text.length > MOST_CHARACTERS) {
      open = { block: [], characters: 0 };
      filling.set(key, open);
      blocks.push(open.block);
    }
    open.block.push(arrival);
    open.characters += arrival.text.length;
  }
  return blocks;
}

export function blockText(block: readonly Arrival[]): string {
  const origins = block.map(({ origin }) => origin);
  const shared = origins.every((origin) => origin === origins[0]);
  return [JSON.stringify(shared ? origins.slice(0, 1) : origins), ...block.map(({ text }) => text)].join(SEPARATOR);
}

export const blockHash = (previous: string, receivedAtMs: number, text: string): string =>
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
  const separator = SEPARATOR.charCodeAt(0);
  for (let start = bytes.indexOf(separator) + 1; start > 0; ) {
    const end = bytes.indexOf(separator, start);
    visit(start, end < 0 ? bytes.length : end);
    start = end + 1;
  }
}
