import { Type } from '@sinclair/typebox';
import {
  ADMINISTRATORS,
  mayUseFund,
  OPERATORS,
  READERS,
  ROLES,
  Token,
  User,
  UserSettings,
} from '../../../../contracts/api/access';
import { FundParams, pageOf, pageQuery } from '../../../../contracts/api/api';
import { Name } from '../../../../contracts/primitives';
import { instant } from '../../../../shared/base/zone';
import type { App } from '../../../../shared/platform/http/app';
import { callerOf } from '../../../../shared/platform/http/guard';
import { type PageRequest, slicePage } from '../../../../shared/platform/http/paging';
import { listSettings } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Reconciler } from '../context/reconciler';
import { NO_FUND } from '../schema/tables';
import { issueToken, newSecret, revokeToken, setUser } from '../settings/people';
import { act } from './act';

const DEFAULT_TOKEN_DAYS = 90;

export function addPeopleRoutes(app: App, reconciler: Reconciler): void {
  const tags = ['users and tokens'];
  const config = { roles: ADMINISTRATORS, allFunds: true };
  const params = Type.Object({ name: Name });
  const querystring = pageQuery({});
  const users = async () => (await listSettings(commonTables(reconciler.store), 'user')).map(({ value }) => value);
  const paged = <T>(query: PageRequest, all: T[]) => slicePage(query, 0, all);

  app.get(
    '/v1/me',
    { config: { roles: ROLES }, schema: { summary: 'The caller', tags, response: { 200: User } } },
    async (request) => callerOf(request),
  );

  const list = { summary: 'Users', tags, querystring, response: { 200: pageOf(User) } };
  app.get('/v1/users', { config, schema: list }, async ({ query }) => paged(query, await users()));

  const operators = {
    summary: "Those to whom a fund's breaks can be assigned",
    tags,
    params: FundParams,
    querystring,
    response: { 200: pageOf(Type.Pick(User, ['name', 'role'])) },
  };
  app.get(
    '/v1/funds/:fund/operators',
    { config: { roles: READERS }, schema: operators },
    async ({ params: { fund }, query }) => {
      const able = (await users()).filter(
        (user) => !user.disabled && OPERATORS.includes(user.role) && mayUseFund(user, fund),
      );
      return paged(
        query,
        able.map(({ name, role }) => ({ name, role })),
      );
    },
  );

  const put = { summary: 'Add, change or disable a user', tags, params, body: UserSettings, response: { 200: User } };
  app.put('/v1/users/:name', { config, schema: put }, (request) =>
    act(reconciler, request, NO_FUND, async (tx) => {
      const user = { name: request.params.name, ...request.body };
      await setUser(tx, user);
      return user;
    }),
  );

  const tokens = {
    summary: "A user's tokens, without their secrets",
    tags,
    params,
    querystring,
    response: { 200: pageOf(Token) },
  };
  app.get('/v1/users/:name/tokens', { config, schema: tokens }, async ({ params: { name }, query }) => {
    const all = (await listSettings(commonTables(reconciler.store), 'token')).map(({ value }) => value);
    return paged(
      query,
      all.filter(({ user }) => user === name).sort((a, b) => a.createdAt.localeCompare(b.createdAt)),
    );
  });

  const days = Type.Integer({
    minimum: 1,
    maximum: 3660,
    description: `a number of days from 1 to 3660; ${DEFAULT_TOKEN_DAYS} if left out`,
  });
  const issue = {
    summary: 'Issue a token; its secret is shown only in this answer',
    tags,
    params,
    body: Type.Object(
      { label: Type.Optional(Name), expiresInDays: Type.Optional(days) },
      { additionalProperties: false },
    ),
    response: { 200: Type.Object({ ...Token.properties, secret: Type.Optional(Type.String()) }) },
  };
  app.post('/v1/users/:name/tokens', { config, schema: issue }, (request) =>
    act(reconciler, request, NO_FUND, async (tx) => {
      const { label, expiresInDays = DEFAULT_TOKEN_DAYS } = request.body;
      const secret = newSecret();
      const expiresAt = instant(tx.nowMs + expiresInDays * 86_400_000);
      return { ...(await issueToken(tx, secret, { user: request.params.name, label, expiresAt })), secret };
    }),
  );

  const revoke = { summary: 'Revoke a token', tags, params: Type.Object({ id: Name }), response: { 200: Token } };
  app.delete('/v1/tokens/:id', { config, schema: revoke }, (request) =>
    act(reconciler, request, NO_FUND, (tx) => revokeToken(tx, request.params.id)),
  );
}
