import { gzipSync } from 'node:zlib';
import { CompressionCodecs, CompressionTypes } from 'kafkajs';
import { compressFrameSync } from 'lz4-napi';
import { compressSync } from 'snappy';
import { MAX_UNPACKED_BYTES, registerCodecs } from './codecs';
import { unpackGzip, unpackLz4, unpackSnappy, unpackZstd } from './unpack';

const BLOCK = 65_536;
const text = Buffer.alloc(2 * BLOCK, 'a');

function xerial(...parts) {
  const blocks = parts.map((part) => compressSync(part));
  const framed = blocks.flatMap((block) => [Buffer.from(block.length.toString(16).padStart(8, '0'), 'hex'), block]);
  return Buffer.concat([Buffer.from('82534e41505059000000000100000001', 'hex'), ...framed]);
}

/** Two blocks, each of one byte repeated 65,536 times. */
const zstd = (window) => Buffer.from(`28b52ffd00${window}0200086103000861`, 'hex');

describe.each([
  ['gzip', unpackGzip, gzipSync(text)],
  ['raw Snappy', unpackSnappy, compressSync(text)],
  ['xerial Snappy', unpackSnappy, xerial(text.subarray(0, BLOCK), text.subarray(BLOCK))],
  ['LZ4', unpackLz4, compressFrameSync(text)],
  ['ZSTD', unpackZstd, zstd('58')],
])('%s', (_name, unpack, packed) => {
  test('unpacks', () => expect(unpack(packed, 2 * text.length).equals(text)).toBe(true));
  test('keeps to its bound', () => expect(() => unpack(packed, text.length - 1)).toThrow(/than 131071 bytes/));
  test('refuses input cut short', () => expect(() => unpack(packed.subarray(0, -3), 2 * text.length)).toThrow());
});

test('a ZSTD frame may not ask for a huge window', () => {
  expect(() => unpackZstd(Buffer.concat([zstd('58'), zstd('a0')]), 1e6)).toThrow(/window of 1073741824/);
});

test('the batches of one fetch share the bound', async () => {
  registerCodecs();
  const { decompress } = CompressionCodecs[CompressionTypes.Snappy]();
  const packed = compressSync(Buffer.alloc(MAX_UNPACKED_BYTES / 2 + 1));
  const fetch = Buffer.concat([packed, packed]);
  await decompress(fetch.subarray(0, packed.length));
  await expect(decompress(fetch.subarray(packed.length))).rejects.toThrow(/Snappy: it unpacks to more/);
});
