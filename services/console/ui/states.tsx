import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ApiError } from '../api/client';
import { labels, t, term } from '../text/language';

const refusalLabel = labels({
  unauthenticated: ['The token or session is not valid.', '令牌或会话无效。'],
  forbidden: ['You may not do this.', '无权执行此操作。'],
  'not-found': ['Not found.', '未找到。'],
  stale: ['It has changed since you read it. Look again, then repeat.', '内容已变化，请重新查看后再操作。'],
  'request-invalid': ['Something entered is not valid.', '输入有误。'],
  'rate-limited': ['Too many requests.', '请求过于频繁。'],
  'body-too-large': ['It is too large.', '内容过大。'],
  internal: ['The service failed.', '服务出错。'],
});

function headline({ path, status, problem }: ApiError): string {
  const book = /^\/v1\/books\/(\w+)/.exec(path)?.[1];
  // The reconciler gives this 404 when no proxy sends a book's paths to that book.
  const unrouted = status === 404 && problem?.detail.startsWith('there is no such');
  if (book && (!problem || status >= 500 || status === 401 || unrouted))
    return t(`The ${book}'s book cannot be reached.`, `无法连接${term(book)}账簿。`);
  if (!problem) return t('The service cannot be reached.', '无法连接服务。');
  return refusalLabel.has(problem.code) ? refusalLabel(problem.code) : t('That was refused.', '请求被拒绝。');
}

export function Failure({ error, retry }: { error: Error | null; retry?: () => unknown }) {
  if (!error) return null;
  const problem = error instanceof ApiError ? error.problem : undefined;
  return (
    <div className="notice bad" role="alert">
      <strong>{error instanceof ApiError ? headline(error) : error.message}</strong>
      <span lang="en">{problem?.detail}</span>
      {problem && problem.status >= 500 && <code>{problem.requestId}</code>}
      {retry && (
        <button type="button" onClick={retry}>
          {t('Try again', '重试')}
        </button>
      )}
    </div>
  );
}

export const Loading = () => (
  <p className="placeholder" role="status" aria-busy="true">
    {t('Loading…', '加载中…')}
  </p>
);

export const Empty = ({ children }: { children: ReactNode }) => <p className="placeholder">{children}</p>;

export const Notice = ({ tone = 'warn', children }: { tone?: 'good' | 'warn' | 'bad'; children: ReactNode }) => (
  <div className={`notice ${tone}`} role="status">
    {children}
  </div>
);

/** The loading and error states of a read. What was read before a failure stays, marked as old. */
export function Loaded<T>({ query, children }: { query: UseQueryResult<T>; children: (data: T) => ReactNode }) {
  const { data, error, refetch } = query;
  return (
    <>
      <Failure error={error} retry={() => refetch()} />
      {error && data !== undefined && <Notice>{t('What follows may be out of date.', '以下内容可能已过时。')}</Notice>}
      {data !== undefined ? children(data) : !error && <Loading />}
    </>
  );
}

/** The same, for one read from each book. A book that cannot be read is never shown as an empty one. */
export function BothLoaded<T>(props: {
  manager: UseQueryResult<T>;
  custodian: UseQueryResult<T>;
  children: (manager: T, custodian: T) => ReactNode;
}) {
  return (
    <Loaded query={props.manager}>
      {(manager) => <Loaded query={props.custodian}>{(custodian) => props.children(manager, custodian)}</Loaded>}
    </Loaded>
  );
}
