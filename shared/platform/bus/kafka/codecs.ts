import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { CompressionCodecs, CompressionTypes } from 'kafkajs';
import { type Unpack, unpackGzip, unpackLz4, unpackSnappy, unpackZstd } from './unpack';

/** The limit for all batches of one fetch together, since a fetch can hold hundreds. */
export const MAX_UNPACKED_BYTES = 128 * 1024 * 1024;

export class UnpackError extends Error {}

/** Bytes unpacked so far in each fetch. A codec is not told the fetch, but its batches share one `ArrayBuffer`. */
const unpackedBytes = new WeakMap<ArrayBufferLike, number>();

function bounded(name: string, unpack: Unpack) {
  return async (packed: Buffer): Promise<Buffer> => {
    const spent = unpackedBytes.get(packed.buffer) ?? 0;
    try {
      const unpacked = unpack(packed, MAX_UNPACKED_BYTES - spent);
      unpackedBytes.set(packed.buffer, spent + unpacked.length);
      return unpacked;
    } catch (error) {
      throw new UnpackError(`${name}: ${(error as Error).message}`);
    }
  };
}

export function registerCodecs(): void {
  // kafkajs shares this table within the process, so its own gzip output has to keep working.
  const compress = (encoder: { buffer: Buffer }) => promisify(gzip)(encoder.buffer);
  CompressionCodecs[CompressionTypes.GZIP] = () => ({ compress, decompress: bounded('gzip', unpackGzip) });
  CompressionCodecs[CompressionTypes.Snappy] = () => ({ decompress: bounded('Snappy', unpackSnappy) });
  CompressionCodecs[CompressionTypes.LZ4] = () => ({ decompress: bounded('LZ4', unpackLz4) });
  CompressionCodecs[CompressionTypes.ZSTD] = () => ({ decompress: bounded('ZSTD', unpackZstd) });
}
