import type { Answer, Delivery } from './protocol';

type Failure = Exclude<Delivery, { outcome: 'delivered' }>;

export const DELIVERED: Delivery = { outcome: 'delivered' };

export const retry = (reason: string, retryAfterMs?: number): Failure =>
  retryAfterMs === undefined ? { outcome: 'retry', reason } : { outcome: 'retry', reason, retryAfterMs };

export const rejected = (reason: string): Failure => ({ outcome: 'rejected', reason });

export const isSuccess = (status: number): boolean => status >= 200 && status < 300;

export function statusText(status: number): string {
  if (isSuccess(status)) return `HTTP ${status}, but not the service's answer; check the URL and any proxy`;
  if (status >= 300 && status < 400) return `HTTP ${status}: redirects are not followed; give the final URL`;
  if (status === 401 || status === 403) return `HTTP ${status}: check the channel's secret`;
  if (status === 404) return 'HTTP 404: check the URL';
  return status === 429 ? 'HTTP 429: over the rate limit' : `HTTP ${status}`;
}

/** For any answer but the service's own word of success. A proxy's page can come with a 200. */
export function failure(status: number): Delivery {
  const mayPass = isSuccess(status) || status === 408 || status === 429 || status >= 500;
  return (mayPass ? retry : rejected)(statusText(status));
}

/** The chat robots answer HTTP 200 to most errors, and put a code in the body. */
export function byCode({ status, body }: Answer, field: string, known: ReadonlyMap<number, Failure>): Delivery {
  const code = codeIn(body, field);
  if (code === 0 && isSuccess(status)) return DELIVERED;
  if (!code) return failure(status);
  const meaning = known.get(code) ?? rejected(`the service refused it, with HTTP ${status}`);
  // A 429 or a 5xx is worth another try, whatever code comes with it.
  if (meaning.outcome === 'rejected' && (status === 429 || status >= 500)) return failure(status);
  return { ...meaning, reason: `${field} ${code}: ${meaning.reason}` };
}

function codeIn(body: string, field: string): number | undefined {
  try {
    const code: unknown = JSON.parse(body)[field];
    return typeof code === 'number' ? code : undefined;
  } catch {
    return undefined;
  }
}
