import type { FastifyRequest } from 'fastify';
import { decodeJwt } from 'jose';
import { READERS, SESSION_MS, type Session, SessionStatus } from '../../../../contracts/api/access';
import { instant } from '../../../../shared/base/zone';
import { tokenHash } from '../../../../shared/platform/access/authenticate';
import type { App } from '../../../../shared/platform/http/app';
import { bearerOf, csrfTokenOf, sessionCookie, sessionOf } from '../../../../shared/platform/http/credentials';
import { callerOf } from '../../../../shared/platform/http/guard';
import { HttpError } from '../../../../shared/platform/http/problem';
import { getSetting, publishSetting } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Reconciler } from '../context/reconciler';
import { newSecret } from '../settings/people';

/** A session is a setting, so every instance of the reconciler and both books come to know it, and its end. */
export function addSessionRoutes(app: App, { store, now, publicUrl }: Reconciler): void {
  const config = { roles: READERS };
  const about = (summary: string) => ({ summary, tags: ['users and tokens'], response: { 200: SessionStatus } });
  const isSecure = ({ headers }: FastifyRequest) => (headers.origin ?? publicUrl()).startsWith('https:');
  const keep = (secret: string, session: Session) =>
    store.transaction((tx) => publishSetting(commonTables(tx), 'session', tokenHash(secret), session, now()));

  const status = about('Who the session cookie signs in, if anyone');
  app.get('/v1/session', { config: { roles: 'public' }, schema: status }, async (request) => {
    const secret = sessionOf(request);
    const user = secret === undefined ? undefined : await request.identify();
    return { now: instant(now()), ...(secret && user ? { user, csrfToken: csrfTokenOf(secret) } : {}) };
  });

  const signIn = about('Exchange the bearer token for a session cookie');
  app.post('/v1/session', { config, schema: signIn }, async (request, reply) => {
    const [user, token, secret] = [callerOf(request), bearerOf(request), newSecret()];
    if (token === undefined) throw new HttpError(401, 'unauthenticated', 'only a bearer token can start a session');
    const issued = await getSetting(commonTables(store), 'token', tokenHash(token));
    // Any other token is the OIDC issuer's, and the guard has verified it.
    const limitMs = issued ? Number.POSITIVE_INFINITY : (decodeJwt(token).exp ?? 0) * 1000;
    await keep(secret, {
      user: user.name,
      ...(issued ? { tokenHash: tokenHash(token) } : { subject: user.subject }),
      expiresAt: instant(Math.min(now() + SESSION_MS, limitMs)),
    });
    reply.header('set-cookie', sessionCookie(secret, isSecure(request)));
    return { now: instant(now()), user, csrfToken: csrfTokenOf(secret) };
  });

  app.delete('/v1/session', { config, schema: about('Sign out') }, async (request, reply) => {
    const secret = sessionOf(request);
    const session = secret && (await getSetting(commonTables(store), 'session', tokenHash(secret)));
    if (secret && session) await keep(secret, { ...session, endedAt: instant(now()) });
    reply.header('set-cookie', sessionCookie('', isSecure(request)));
    return { now: instant(now()) };
  });
}
