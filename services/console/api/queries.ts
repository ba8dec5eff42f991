import { QueryCache, QueryClient, useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Page } from '../../../contracts/api/api';
import { ApiError, call, type Filters, withQuery } from './client';

export const SESSION = '/v1/session';
const PAGE_SIZE = 50;

/** A book's 401 is worth a retry, because a book learns of a new session a moment after the reconciler. */
const isWorthRetrying = ({ status, path }: ApiError) => status === 401 && path.startsWith('/v1/books/');

function checkSession(error: Error): void {
  if (error instanceof ApiError && (error.status === 401 || error.problem?.code === 'csrf'))
    void queries.invalidateQueries({ queryKey: [SESSION] });
}

export const queries: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: checkSession }),
  defaultOptions: {
    // Nothing is kept for a view that is not on screen, so an old "agreed" is never shown while a new state loads.
    queries: {
      gcTime: 0,
      networkMode: 'always',
      retry: (count, error) => count < 2 && error instanceof ApiError && isWorthRetrying(error),
      refetchInterval: ({ state: { error } }) =>
        error instanceof ApiError && (!error.problem || error.status >= 500 || isWorthRetrying(error)) ? 5000 : false,
    },
    mutations: { networkMode: 'always', onError: checkSession },
  },
});

/** The one fund that a path is about, so that updates of other funds do not reload it. */
function fundIn(path = ''): string | undefined {
  const part = /\/funds\/([^/?]+)/.exec(path)?.[1];
  return part && decodeURIComponent(part);
}

/** Reads nothing while `path` is undefined. */
export const useGet = <T>(path: string | undefined, fund = fundIn(path)) =>
  useQuery({ queryKey: [path], queryFn: () => call<T>('GET', path ?? ''), enabled: !!path, meta: { fund } });

export async function readAll<T>(path: string): Promise<T[]> {
  const items: T[] = [];
  let cursor: string | undefined;
  do {
    const page: Page<T> = await call('GET', withQuery(path, { limit: 1000, cursor }));
    items.push(...page.items);
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return items;
}

/** Every item of a list that is only as long as one fund's day, or the number of users. */
export const useAll = <T>(path: string | undefined, fund = fundIn(path)) =>
  useQuery({
    queryKey: [path, 'all'],
    enabled: !!path,
    meta: { fund },
    queryFn: () => readAll<T>(path ?? ''),
  });

/** One page of a list at a time, paged by the server. A change of filters goes back to the first. */
export function usePages<T>(path: string, filters: Filters = {}) {
  const list = withQuery(path, { limit: PAGE_SIZE, ...filters });
  const [walk, setWalk] = useState({ list, cursors: [] as string[] });
  if (walk.list !== list) setWalk({ list, cursors: [] });
  const cursors = walk.list === list ? walk.cursors : [];
  const query = useGet<Page<T>>(withQuery(list, { cursor: cursors.at(-1) }));
  const next = query.data?.nextCursor;
  return {
    query,
    number: cursors.length + 1,
    back: cursors.length > 0 ? () => setWalk({ list, cursors: cursors.slice(0, -1) }) : undefined,
    forward: next ? () => setWalk({ list, cursors: [...cursors, next] }) : undefined,
  };
}
export type Pages<T> = ReturnType<typeof usePages<T>>;

/** Reads again whatever is on screen about some funds, or about any. */
export const refresh = (funds?: ReadonlySet<unknown>): Promise<void> =>
  queries.invalidateQueries({
    predicate: ({ queryKey, meta }) => queryKey[0] !== SESSION && (!funds || !meta?.fund || funds.has(meta.fund)),
  });

/** A write. It stays pending until the screen shows its effect, so that the next one has the new revisions. */
export const useAction = <Input, Answer>(run: (input: Input) => Promise<Answer>) =>
  useMutation({ mutationFn: run, onSettled: () => Promise.race([refresh(), pause(2000)]) });

export const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
