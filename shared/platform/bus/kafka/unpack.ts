import { gunzipSync } from 'node:zlib';
import { Decompress } from 'fzstd';
import { decompressFrameSync } from 'lz4-napi';
import { uncompressSync } from 'snappy';

/** Unpacks, or throws before it has used much more than `maxBytes`. */
export type Unpack = (packed: Buffer, maxBytes: number) => Buffer;

function checkSize(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw new Error(`it unpacks to more than ${maxBytes} bytes`);
}

export const unpackGzip: Unpack = (packed, maxBytes) => gunzipSync(packed, { maxOutputLength: maxBytes });

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

/** Java producers frame their blocks as the xerial library does; librdkafka sends one raw block. */
export const unpackSnappy: Unpack = (packed, maxBytes) => {
  const blocks = packed.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC) ? xerialBlocks(packed) : [packed];
  const bytes = blocks.reduce((sum, block) => sum + snappyLength(block), 0);
  checkSize(bytes, maxBytes);
  return Buffer.concat(blocks.map((block) => uncompressSync(block, { asBuffer: true }) as Buffer));
};

function xerialBlocks(packed: Buffer): Buffer[] {
  const blocks: Buffer[] = [];
  for (let at = XERIAL_HEADER_BYTES; at < packed.length; ) {
    const end = at + 4 + packed.readUInt32BE(at);
    blocks.push(packed.subarray(at + 4, end));
    at = end;
  }
  return blocks;
}

/** A block starts with its unpacked length, seven bits a byte. */
function snappyLength(block: Buffer): number {
  let length = 0;
  for (let at = 0; at < 5; at++) {
    const byte = block.readUInt8(at);
    length += (byte & 0x7f) * 128 ** at;
    if (byte < 0x80) break;
  }
  return length;
}

const LZ4_MAGIC = 0x184d2204;
const LZ4_BEST_RATIO = 255;

/** The library takes no limit, so the block headers are first read for the most that the frame can hold. */
export const unpackLz4: Unpack = (packed, maxBytes) => {
  if (packed.readUInt32LE(0) !== LZ4_MAGIC) throw new Error('it is not an LZ4 frame');
  const flags = packed.readUInt8(4);
  const flagged = (bit: number, bytes: number) => (flags & bit ? bytes : 0);
  const [contentSize, dictionaryId] = [flagged(0x08, 8), flagged(0x01, 4)];
  const [blockChecksum, contentChecksum] = [flagged(0x10, 4), flagged(0x04, 4)];
  const maxBlockBytes = 256 * 4 ** ((packed.readUInt8(5) >> 4) & 7);
  let at = 7 + contentSize + dictionaryId;
  let atMost = 0;
  while (packed.readUInt32LE(at) !== 0) {
    const blockBytes = packed.readUInt32LE(at) & 0x7fffffff;
    atMost += Math.min(maxBlockBytes, blockBytes * LZ4_BEST_RATIO);
    at += 4 + blockBytes + blockChecksum;
  }
  if (at + 4 + contentChecksum !== packed.length) throw new Error('it is not exactly one LZ4 frame');
  checkSize(atMost, maxBytes);
  return decompressFrameSync(packed);
};

export const unpackZstd: Unpack = (packed, maxBytes) => {
  checkZstdWindows(packed);
  const blocks: Uint8Array[] = [];
  let bytes = 0;
  new Decompress((block) => {
    bytes += block.length;
    checkSize(bytes, maxBytes);
    blocks.push(block);
  }).push(packed, true);
  return Buffer.concat(blocks);
};

const ZSTD_MAGIC = 0xfd2fb528;
/** What the highest compression level asks for. */
const ZSTD_MAX_WINDOW_BYTES = 2 ** 27;

/** The library allocates whatever window a frame asks for. The layout is that of RFC 8878, section 3.1.1. */
function checkZstdWindows(packed: Buffer): void {
  for (let at = 0; at < packed.length; ) {
    if (packed.readUInt32LE(at) !== ZSTD_MAGIC) throw new Error('it is not a ZSTD frame');
    const flags = packed.readUInt8(at + 4);
    const singleSegment = (flags >> 5) & 1;
    const sizeAt = at + 6 - singleSegment + ((1 << (flags & 3)) >> 1);
    const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : singleSegment;
    const windowBytes = singleSegment
      ? packed.readUIntLE(sizeAt, Math.min(sizeBytes, 6))
      : 2 ** (10 + (packed.readUInt8(at + 5) >> 3));
    if (windowBytes > ZSTD_MAX_WINDOW_BYTES) throw new Error(`it asks for a window of ${windowBytes} bytes`);
    at = sizeAt + sizeBytes;
    for (let last = false; !last; ) {
      const header = packed.readUIntLE(at, 3);
      const isOneRepeatedByte = ((header >> 1) & 3) === 1;
      last = (header & 1) === 1;
      at += 3 + (isOneRepeatedByte ? 1 : header >> 3);
    }
    if (flags & 0x04) at += 4;
  }
}
