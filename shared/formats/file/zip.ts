import { crc32, inflateRawSync } from 'node:zlib';
import { quoted } from '../../base/input-error';
import { checkLimit, damaged, encrypted, truncated } from '../reading/refusals';

const END = Buffer.from('PK\x05\x06', 'latin1');
const END_64 = Buffer.from('PK\x06\x06', 'latin1');
const ENTRY = 0x02014b50;
const IN_EXTRA = 0xffffffff;

interface Entry {
  name: string;
  rawName: Buffer;
  /** Whether the archive says that the name is UTF-8. */
  isUtf8: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

/** Unpacks an archive within the limits. The spreadsheet library would believe whatever sizes it declares. */
export function unzip(bytes: Buffer): Map<string, Buffer> {
  const entries = entriesOf(bytes);
  checkLimit(
    'unpackedBytes',
    entries.reduce((total, { size }) => total + size, 0),
  );
  return new Map(entries.map((entry) => [entry.name, unpackEntry(bytes, entry)]));
}

export const entriesOf = (bytes: Buffer): Entry[] => refusingDamage(() => directory(bytes));

/** It gives no more bytes than the entry declares, so check that size first. */
export const unpackEntry = (bytes: Buffer, entry: Entry): Buffer => refusingDamage(() => unpack(bytes, entry));

function refusingDamage<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    const code = (error as { code?: string }).code ?? '';
    if (/^ERR_(OUT_OF_RANGE|BUFFER_OUT_OF_BOUNDS)|^Z_/.test(code)) throw damaged('its zip data cannot be unpacked');
    throw error;
  }
}

function directory(bytes: Buffer): Entry[] {
  const end = bytes.lastIndexOf(END);
  if (end < 0 || end + 22 > bytes.length) throw truncated('its zip directory is missing');
  let count = bytes.readUInt16LE(end + 10);
  let at = bytes.readUInt32LE(end + 16);
  if (at === IN_EXTRA || count === 0xffff) {
    const end64 = bytes.lastIndexOf(END_64, end);
    if (end64 >= 0) [count, at] = [wide(bytes, end64 + 32), wide(bytes, end64 + 48)];
  }
  checkLimit('parts', count);
  return Array.from({ length: count }, () => {
    if (bytes.readUInt32LE(at) !== ENTRY) throw damaged('its zip directory is broken');
    if (bytes.readUInt16LE(at + 8) & 1) throw encrypted();
    const extra = at + 46 + bytes.readUInt16LE(at + 28);
    const extraEnd = extra + bytes.readUInt16LE(at + 30);
    let next = extra;
    while (next < extraEnd && bytes.readUInt16LE(next) !== 1) next += 4 + bytes.readUInt16LE(next + 2);
    // Zip64 moves any of the size, packed size and offset to the extra field, in that order.
    const figure = (field: number): number => {
      if (bytes.readUInt32LE(at + field) !== IN_EXTRA) return bytes.readUInt32LE(at + field);
      next += 8;
      return wide(bytes, next - 4);
    };
    const entry = {
      name: bytes.toString('utf8', at + 46, extra).replaceAll('\\', '/'),
      rawName: bytes.subarray(at + 46, extra),
      isUtf8: (bytes.readUInt16LE(at + 8) & 0x800) !== 0,
      method: bytes.readUInt16LE(at + 10),
      checksum: bytes.readUInt32LE(at + 16),
      size: figure(24),
      packedSize: figure(20),
      offset: figure(42),
    };
    at = extraEnd + bytes.readUInt16LE(at + 32);
    return entry;
  });
}

const wide = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function unpack(bytes: Buffer, { name, method, checksum, size, packedSize, offset }: Entry): Buffer {
  if (method !== 0 && method !== 8)
    throw damaged(`part ${quoted(name)} is packed by method ${method}; pack it again as an ordinary (Deflate) zip`);
  const start = offset + 30 + bytes.readUInt16LE(offset + 26) + bytes.readUInt16LE(offset + 28);
  const packed = bytes.subarray(start, start + packedSize);
  const content = method === 0 ? packed : inflate(packed, size, name);
  if (content.length !== size || crc32(content) !== checksum) throw damaged(`part ${quoted(name)} fails its checksum`);
  return content;
}

function inflate(packed: Buffer, size: number, name: string): Buffer {
  try {
    return inflateRawSync(packed, { maxOutputLength: size + 1 });
  } catch (error) {
    if ((error as { code?: string }).code !== 'ERR_BUFFER_TOO_LARGE') throw error;
    throw damaged(`part ${quoted(name)} unpacks to more than the ${size} bytes that it declares`);
  }
}
