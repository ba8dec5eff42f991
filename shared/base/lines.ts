import { isUtf8 } from 'node:buffer';
import { markedEncoding } from './encoding';

export interface Line {
  /** Counted from 1, blank lines included. */
  number: number;
  /** Bytes where the line is not UTF-8 or is too long, so that it can be kept as it came. */
  content: string | Buffer;
}

const LF = 10;

type Source = AsyncIterable<Buffer> | Iterable<Buffer>;

/**
 * Regroups a byte stream into blocks of whole lines, with a line feed between lines and none after the last. Memory stays
 * bounded: of a line that runs over chunks, only the first `maxBytes + 1` are kept.
 */
export async function* readBlocks(source: Source, maxBytes: number): AsyncGenerator<Buffer> {
  let partial: Buffer[] = [];
  let partialBytes = 0;
  const hold = (bytes: Buffer) => {
    const kept = bytes.subarray(0, Math.max(0, maxBytes + 1 - partialBytes));
    if (kept.length > 0) partial.push(Buffer.from(kept));
    partialBytes += kept.length;
  };

  for await (const chunk of asUtf8(source)) {
    const first = chunk.indexOf(LF);
    hold(first < 0 ? chunk : chunk.subarray(0, first));
    if (first < 0) continue;
    yield Buffer.concat(partial);
    partial = [];
    partialBytes = 0;
    const last = chunk.lastIndexOf(LF);
    if (last > first) yield chunk.subarray(first + 1, last);
    hold(chunk.subarray(last + 1));
  }
  yield Buffer.concat(partial);
}

export function eachLine(block: Buffer, visit: (start: number, end: number) => void): void {
  for (let start = 0; start <= block.length; ) {
    const found = block.indexOf(LF, start);
    const end = found < 0 ? block.length : found;
    visit(start, end);
    start = end + 1;
  }
}

/** Empty text for a blank line. `trim` also drops a CR and a byte-order mark, which joined files have in the middle. */
export const contentOf = (line: Buffer, maxBytes: number): Line['content'] =>
  line.length <= maxBytes && isUtf8(line) ? line.toString().trim() : Buffer.from(line.subarray(0, maxBytes + 1));

/** Splits a byte stream into its non-blank lines, in batches. */
export async function* readLines(source: Source, maxBytes: number): AsyncGenerator<Line[]> {
  let number = 0;
  for await (const block of readBlocks(source, maxBytes)) {
    const lines: Line[] = [];
    const add = (content: Line['content']) => {
      number++;
      if (content !== '') lines.push({ number, content });
    };
    if (block.length <= maxBytes && isUtf8(block)) for (const text of block.toString().split('\n')) add(text.trim());
    else eachLine(block, (start, end) => add(contentOf(block.subarray(start, end), maxBytes)));
    yield lines;
  }
}

async function* asUtf8(source: Source): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let utf16: InstanceType<typeof TextDecoder> | undefined;
  for await (let chunk of source) {
    if (head) {
      head = chunk = head.length > 0 ? Buffer.concat([head, chunk]) : chunk;
      if (head.length < 2) {
        head = Buffer.from(head);
        continue;
      }
      const encoding = markedEncoding(head);
      if (encoding !== 'utf-8') utf16 = new TextDecoder(encoding);
      head = undefined;
    }
    yield utf16 ? Buffer.from(utf16.decode(chunk, { stream: true })) : chunk;
  }
  if (head) yield head;
}
