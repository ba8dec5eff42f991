import { createRemoteJWKSet, type JWTVerifyGetKey, jwtVerify } from 'jose';
import type { Token, User } from '../../../contracts/api/access';
import { sha256 } from '../../base/digest';
import { getSetting, listSettings } from '../settings/settings';
import type { CommonTables } from '../store/common-tables';
import type { Reader } from '../store/store';

export const FIRST_ADMINISTRATOR: User = { name: 'admin', role: 'administrator', funds: 'all' };
/** The token that the first administrator was given at start, as opposed to one issued through the API. */
export const FIRST_TOKEN_LABEL = 'first';

/** Tokens are long random text, so a fast hash keeps them as safe as a slow one would. */
export const tokenHash = (token: string): string => sha256(token);

export interface OidcSettings {
  issuer: string;
  audience: string;
}

export type Authenticate = (secret: string, kind?: 'token' | 'session') => Promise<User | undefined>;

interface AccessOptions {
  adminToken?: string;
  oidc?: OidcSettings;
  now: () => number;
}

/** Finds the user behind a bearer token or a session, from the service's own copy of the users and hashes. */
export function authenticator(reader: Reader<CommonTables>, { adminToken, oidc, now }: AccessOptions): Authenticate {
  const subjectOf = oidc && jwtSubjects(oidc, now);
  const hasPassed = (moment?: string) => moment !== undefined && Date.parse(moment) <= now();
  const holderOf = async (record?: Token) =>
    !record || record.revokedAt || hasPassed(record.expiresAt) ? undefined : getSetting(reader, 'user', record.user);
  const signedIn = async (secret: string): Promise<User | undefined> => {
    const session = await getSetting(reader, 'session', tokenHash(secret));
    if (!session || session.endedAt || hasPassed(session.expiresAt)) return undefined;
    if (session.tokenHash) return holderOf(await getSetting(reader, 'token', session.tokenHash));
    const user = await getSetting(reader, 'user', session.user);
    return session.subject !== undefined && user?.subject === session.subject ? user : undefined;
  };
  const find = async (token: string): Promise<User | undefined> => {
    const hash = tokenHash(token);
    const record = await getSetting(reader, 'token', hash);
    if (record) return holderOf(record);
    // A book accepts the administrator's token directly, so that it is usable before the reconciler's settings reach
    // it.
    if (adminToken !== undefined && hash === tokenHash(adminToken)) return FIRST_ADMINISTRATOR;
    const subject = token.split('.').length === 3 ? await subjectOf?.(token) : undefined;
    if (subject === undefined) return undefined;
    return (await listSettings(reader, 'user')).find(({ value }) => value.subject === subject)?.value;
  };
  return async (secret, kind = 'token') => {
    const user = await (kind === 'session' ? signedIn(secret) : find(secret));
    return user?.disabled ? undefined : user;
  };
}

const DISCOVERY_RETRY_MS = 10_000;

/** The issuer says who someone is. What they may do still comes from the user with that subject. */
function jwtSubjects({ issuer, audience }: OidcSettings, now: () => number) {
  let keys: Promise<JWTVerifyGetKey> | undefined;
  const discover = async (): Promise<JWTVerifyGetKey> => {
    const address = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
    const answer = await fetch(address, { signal: AbortSignal.timeout(5000), redirect: 'error' });
    const found = (await answer.json()) as { issuer?: string; jwks_uri?: string };
    if (found.issuer !== issuer || !found.jwks_uri) throw new Error('the discovery document is for another issuer');
    return createRemoteJWKSet(new URL(found.jwks_uri));
  };
  return async (token: string): Promise<string | undefined> => {
    keys ??= discover().catch((error) => {
      setTimeout(() => {
        keys = undefined;
      }, DISCOVERY_RETRY_MS).unref();
      throw new Error('the OIDC issuer cannot be reached', { cause: error });
    });
    const keySet = await keys;
    const checks = {
      issuer,
      audience,
      requiredClaims: ['exp', 'sub'],
      currentDate: new Date(now()),
      clockTolerance: 30,
    };
    return jwtVerify(token, keySet, checks).then(
      ({ payload }) => payload.sub,
      () => undefined,
    );
  };
}
