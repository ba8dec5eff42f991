import rateLimit from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Redis } from 'ioredis';
import { type Expression, type SqlBool, sql } from 'kysely';
import { mayUseFund, type Role, type User } from '../../../contracts/api/access';
import { must } from '../../base/collections';
import { forbidden } from '../../base/domain-error';
import { quoted } from '../../base/input-error';
import type { Authenticate } from '../access/authenticate';
import type { Reader } from '../store/store';
import { bearerOf, requireCsrfToken, sessionOf } from './credentials';
import { HttpError } from './problem';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Who may call the route. A route that does not say is closed to everyone. */
    roles?: readonly Role[] | 'public';
    /** The route concerns every fund, so a user who is limited to some may not call it. */
    allFunds?: boolean;
  }
  interface FastifyRequest {
    caller: User | undefined;
    /** Asks again who the caller is, for a response that outlives its token. */
    identify(): Promise<User | undefined>;
  }
}

export interface GuardOptions {
  authenticate: Authenticate;
  /** Requests a minute, for each user, or for each address before a user is known. */
  rateLimit: number;
  shared?: { redis: Redis; prefix: string };
}

/** The user who is calling a route that is not public. */
export const callerOf = (request: FastifyRequest): User => must(request.caller, 'the caller');

export function requireFund(user: User, fund: string): void {
  if (!mayUseFund(user, fund)) throw forbidden(`${user.name} has no access to fund ${quoted(fund)}`);
}

/** A condition that keeps a list to the caller's funds. */
export const callersFunds = <DB>(reader: Reader<DB>, request: FastifyRequest, column = 'fund'): Expression<SqlBool> => {
  const { funds } = callerOf(request);
  return funds === 'all' ? sql`1 = 1` : reader.among(column, funds);
};

/** Identifies the caller, counts the request, then decides; all before the body is read. */
export async function addGuard(
  app: FastifyInstance,
  { authenticate, rateLimit: max, shared }: GuardOptions,
): Promise<void> {
  const isPublic = ({ routeOptions, url, is404 }: FastifyRequest) =>
    routeOptions.config.roles === 'public' || (!is404 && /^\/docs(\/|$|\?)/.test(routeOptions.url ?? url));

  app.decorateRequest('caller', undefined);
  app.decorateRequest('identify', async function identify(this: FastifyRequest) {
    const [token, session] = [bearerOf(this), sessionOf(this)];
    if (session !== undefined) return authenticate(session, 'session');
    return token === undefined ? undefined : authenticate(token);
  });
  app.addHook('onRequest', async (request) => {
    if (!isPublic(request)) request.caller = await request.identify();
  });

  await app.register(rateLimit, {
    max,
    timeWindow: 60_000,
    redis: shared?.redis,
    nameSpace: `${shared?.prefix}:rate:`,
    // With Redis down, requests go uncounted. Refusing them would stop the evening's close.
    skipOnError: true,
    allowList: (request) => ['/healthz', '/readyz'].includes(request.routeOptions.url ?? ''),
    keyGenerator: ({ caller, ip }) => (caller ? `user:${caller.name}` : `address:${ip}`),
    errorResponseBuilder: (_request, { after }) =>
      new HttpError(429, 'rate-limited', `more than ${max} requests in a minute; try again in ${after}`),
  });

  app.addHook('preParsing', async (request) => {
    if (isPublic(request)) return;
    const { caller } = request;
    if (!caller) {
      const cause = request.headers.authorization ? 'the token is unknown, expired or revoked' : 'there is no token';
      throw new HttpError(401, 'unauthenticated', `${cause}; send "Authorization: Bearer TOKEN"`);
    }
    if (request.is404) return;
    requireCsrfToken(request);
    const { roles = [], allFunds } = request.routeOptions.config;
    if (!roles.includes(caller.role)) throw forbidden(`the role ${caller.role} may not do this`);
    if (allFunds && caller.funds !== 'all') throw forbidden('this concerns every fund, and you are limited to some');
    for (const part of [request.params, request.query]) {
      const { fund } = part as { fund?: unknown };
      if (typeof fund === 'string') requireFund(caller, fund);
    }
  });
}
