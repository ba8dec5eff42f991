import type { Page } from '../../../contracts/api/api';
import { InputError } from '../../base/input-error';

const DEFAULT_LIMIT = 100;

export interface PageRequest {
  limit?: number;
  cursor?: string;
}

type Key = readonly (string | number)[];
type Widened<K extends Key> = { [I in keyof K]: K[I] extends string ? string : number };

/** The sort key of the last item of the page before, or `start` for the first page. */
export function cursorOf<const K extends Key>({ cursor }: PageRequest, start: K): Widened<K> {
  if (cursor === undefined) return start as unknown as Widened<K>;
  const usable = (part: unknown, like: unknown) =>
    typeof like === 'number' ? Number.isSafeInteger(part) : typeof part === 'string' && !part.includes('\0');
  try {
    const key = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    if (key.length === start.length && start.every((like, index) => usable(key[index], like))) return key;
  } catch {
    // A malformed cursor gets the same error as one of another list.
  }
  throw new InputError('cursor-invalid', 'cursor is not one that this list gave; start again without it', 'cursor');
}

/** How many rows to fetch: one more than a page holds, which shows whether there is a next page. */
export const fetchSize = ({ limit = DEFAULT_LIMIT }: PageRequest): number => limit + 1;

/** Makes a page of up to `fetchSize` rows. */
export function page<R, T>(request: PageRequest, rows: R[], keyOf: (row: R) => Key, show: (row: R) => T): Page<T> {
  const kept = rows.slice(0, fetchSize(request) - 1);
  const last = rows.length > kept.length ? kept.at(-1) : undefined;
  const nextCursor = last === undefined ? null : Buffer.from(JSON.stringify(keyOf(last))).toString('base64url');
  return { items: kept.map(show), nextCursor };
}

/**
 * The version to page through. A cursor keeps that of the first page, so that a restatement cannot change the list
 * halfway.
 */
export const pinnedVersion = (request: PageRequest & { version?: number }): number | undefined =>
  request.cursor === undefined ? request.version : cursorOf(request, [0, 0])[0];

/** Pages through a list that is held whole, as part of one version of a day. */
export function slicePage<T>(request: PageRequest, version: number, all: readonly T[]): Page<T> {
  const start = Math.max(0, cursorOf(request, [0, 0])[1]);
  const rows = all.slice(start, start + fetchSize(request)).map((item, index) => ({ item, next: start + index + 1 }));
  return page(
    request,
    rows,
    ({ next }) => [version, next],
    ({ item }) => item,
  );
}
