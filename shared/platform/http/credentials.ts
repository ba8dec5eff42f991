import type { FastifyRequest } from 'fastify';
import { SESSION_MS } from '../../../contracts/api/access';
import { sha256 } from '../../base/digest';
import { HttpError } from './problem';

const COOKIE = 'twinbook_session';
const IN_HEADER = new RegExp(`(?:^|;\\s*)${COOKIE}=([\\w-]+)`);

export const bearerOf = ({ headers }: FastifyRequest): string | undefined =>
  /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];

/** The secret in the session cookie. A request with an Authorization header is judged by that alone. */
export const sessionOf = ({ headers }: FastifyRequest): string | undefined =>
  headers.authorization === undefined ? IN_HEADER.exec(headers.cookie ?? '')?.[1] : undefined;

/** A Set-Cookie value. An empty secret removes the cookie. */
export const sessionCookie = (secret: string, secure: boolean): string =>
  `${COOKIE}=${secret}; Path=/v1; Max-Age=${secret ? SESSION_MS / 1000 : 0}; HttpOnly; SameSite=Strict${secure ? '; Secure' : ''}`;

/** The CSRF token is derived from the session's secret, so every service can check it and no other site can know it. */
export const csrfTokenOf = (secret: string): string => sha256(`csrf ${secret}`);

/** A browser sends the cookie by itself, so a write must also show that it comes from one of our pages. */
export function requireCsrfToken(request: FastifyRequest): void {
  const secret = sessionOf(request);
  if (secret === undefined || request.method === 'GET' || request.method === 'HEAD') return;
  // Comparing hashes keeps the time taken from telling how much of a guess was right.
  if (sha256(String(request.headers['x-csrf-token'])) === sha256(csrfTokenOf(secret))) return;
  throw new HttpError(403, 'csrf', 'a write with the session cookie needs the X-CSRF-Token that /v1/session gives');
}
