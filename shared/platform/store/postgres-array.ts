import { type RawBuilder, sql } from 'kysely';
import { types } from 'pg';
import type { Row } from './store';

const ELEMENTS = {
  bigint: types.builtins.INT8,
  bytea: types.builtins.BYTEA,
  text: types.builtins.TEXT,
};
const HEADER_BYTES = 20;
const NULL_LENGTH = -1;

/**
 * Values of one type as one parameter, in PostgreSQL's binary form. The driver's text form escapes every string and
 * writes bytes in hex, and the server then has to undo both.
 */
export function arrayOf(values: readonly Row[string][]): RawBuilder<unknown> {
  const sample = values.find((value) => value !== null);
  const type = typeof sample === 'number' ? 'bigint' : Buffer.isBuffer(sample) ? 'bytea' : 'text';
  let size = HEADER_BYTES;
  for (const value of values) size += 4 + (typeof value === 'number' ? 8 : Buffer.byteLength(value ?? ''));

  const bytes = Buffer.allocUnsafe(size);
  // One dimension, whether any element is null, the elements' type, their count, and the first index.
  const header = [1, Number(values.includes(null)), ELEMENTS[type], values.length, 1];
  let at = 0;
  for (const field of header) at = bytes.writeInt32BE(field, at);
  for (const value of values) {
    const start = at + 4;
    let length = NULL_LENGTH;
    if (typeof value === 'string') length = bytes.write(value, start);
    else if (typeof value === 'number') length = bytes.writeBigInt64BE(BigInt(value), start) - start;
    else if (value) length = value.copy(bytes, start);
    at = bytes.writeInt32BE(length, at) + Math.max(length, 0);
  }
  return sql`${bytes}::${sql.raw(type)}[]`;
}
