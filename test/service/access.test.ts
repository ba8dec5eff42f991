import { generateKeyPairSync } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { exportJWK, SignJWT } from 'jose';
import pino from 'pino';
import { ROLES } from '../../contracts/api/access';
import { withReceiver } from '../../services/reconciler/core/channels/receiver.fixture';
import { createApp } from '../../shared/platform/http/app';
import { buy, cash, TUE, termsWith } from '../core/small-fund';
import { long } from '../jest/long';
import { ONE_SECURITY } from '../limits/watched-fund';
import { ADMIN, at, loadSmallFund, startEmbedded } from './harness';

let service;
afterEach(async () => {
  await service?.stop();
  service = undefined;
});

const SECRET_FUND = 'F-SECRET';
const OPERATORS = ['administrator', 'manager-operator', 'custodian-operator'];
const READERS = [...OPERATORS, 'read-only'];
const PUBLIC = /^GET \/(healthz|readyz|openapi\.json|asyncapi\.json|v1\/session)$/;

/** Who should get past the guard, written out apart from the routes' own word. */
function expectedRoles(route) {
  const book = /\/v1\/books\/(\w+)\//.exec(route)?.[1];
  if (route === 'GET /v1/me') return ROLES;
  if (/\/v1\/(users|tokens|alert-)|PUT \/v1\/calendars|POST \/v1\/refused/.test(route)) return ['administrator'];
  if (/\/registers\/.*\/(holders|search|original)$/.test(route)) return ['manager-operator', 'custodian-operator'];
  if (/^POST .*\/registers\/{date}$/.test(route)) return [...OPERATORS, 'manager-feed', 'custodian-feed'];
  if (/^POST .*\/uploads/.test(route)) return [...OPERATORS, 'manager-feed', 'custodian-feed'];
  if (route === 'POST /v1/inbox/{side}') return [...OPERATORS, 'manager-feed', 'custodian-feed'];
  if (/^GET \/v1\/inbox\/files(\/{id})?$/.test(route)) return ROLES;
  if (route === 'POST /v1/inbox/unknown-funds') return ['administrator'];
  if (/breaches.*(notice|report)$/.test(route)) return ['administrator', 'custodian-operator'];
  if (/breaches.*reply$/.test(route)) return ['administrator', 'manager-operator'];
  if (route.endsWith('/distributions/reviews')) return ['custodian-operator'];
  if (route.endsWith('/what-if')) return READERS;
  if (/^POST .*\/periods\//.test(route)) return [route.endsWith('/submit') ? 'manager-operator' : 'custodian-operator'];
  if (/^POST .*\/instructions(\/{id}\/withdraw)?$/.test(route))
    return ['administrator', 'manager-operator', 'manager-feed'];
  if (/^POST .*\/instructions\/|^PUT .*\/receipts\//.test(route))
    return ['administrator', 'custodian-operator', 'custodian-feed'];
  if (/^GET .*\/instructions(\/{id})?$/.test(route)) return ROLES;
  if (route.endsWith('/notices')) return OPERATORS;
  if (/(notices|receipts)\/{id}\/(confirm|decide)$/.test(route)) return ['administrator', 'custodian-operator'];
  if (book && route.startsWith('POST')) return ['administrator', `${book}-feed`];
  if (book && route.includes('/refused')) return [...READERS, `${book}-feed`];
  return route.startsWith('GET') || /\/(previews|comparisons|session)$/.test(route) ? READERS : OPERATORS;
}

/** A fund with one of everything, and each route of the OpenAPI document with its blanks filled in for that fund. */
async function everyRoute() {
  service = await startEmbedded();
  const { admin } = service;
  const trade = buy('T1', 1000, '9.00');
  await loadSmallFund(admin, [trade, cash('bad', 1)], [], {
    terms: termsWith({ fund: SECRET_FUND, limits: [{ ...ONE_SECURITY, max: '0.05' }] }),
  });
  await service.setClock(at(TUE, '21:01'));
  const [item] = await admin.all('/v1/breaks?root=true');
  const approval = await admin.post(`/v1/funds/${SECRET_FUND}/approvals`, { kind: 'suspend', from: TUE, reason: 'r' });
  const { digest } = await admin.post(`/v1/breaks/${item.id}/attachments?name=a&revision=${item.revision}`, 'evidence');
  const document = await admin.get('/openapi.json');
  const ids = [
    [/breaches/, (await admin.all('/v1/breaches'))[0].id],
    [/breaks/, item.id],
    [/events/, trade.id],
    [/approvals/, approval.id],
    [/./, 1],
  ];
  const routes = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([verb, operation]) => {
      const blanks = {
        fund: SECRET_FUND,
        date: TUE,
        period: '2025-03',
        name: 'nobody',
        digest,
        id: ids.find(([where]) => where.test(path))[1],
      };
      const [method, url] = [verb.toUpperCase(), path.replace(/{(\w+)}/g, (_, name) => blanks[name] ?? 'x')];
      return { name: `${method} ${path}`, method, url, operation };
    }),
  );
  expect(routes.length).toBeGreaterThan(60);
  return { admin, routes, item, approval };
}

/** The stream never ends by itself, so only its head is read. */
async function statusOf(client, { method, url }) {
  if (url !== '/v1/stream') return (await client.call(method, url)).status;
  const answer = await fetch(`${service.url}${url}`, {
    headers: client.token ? { authorization: `Bearer ${client.token}` } : {},
  });
  await answer.body.cancel();
  return answer.status;
}

test('every route admits exactly the roles that it should, and none without a token', async () => {
  const { admin, routes } = await everyRoute();
  const clients = [];
  for (const role of ROLES) clients.push([role, await admin.addUser(role, role)]);
  const wrong = [];
  for (const route of routes) {
    const open = PUBLIC.test(route.name);
    for (const token of ['', 'not-a-token']) {
      if (((await statusOf(admin.as(token), route)) === 401) === open)
        wrong.push(`${route.name} with token "${token}"`);
    }
    for (const [role, client] of open ? [] : clients) {
      const status = await statusOf(client, route);
      if ((status === 403) === expectedRoles(route.name).includes(role) || status >= 500)
        wrong.push(`${route.name} as ${role}: ${status}`);
    }
  }
  expect(wrong).toEqual([]);
});

test("no route shows or changes a fund for another fund's token, whatever its role", async () => {
  const { admin, routes, item, approval } = await everyRoute();
  const wrong = [];
  for (const role of ROLES) {
    const outsider = await admin.addUser(role, role, ['F1']);
    for (const route of routes.filter(({ url }) => url !== '/v1/stream')) {
      const { status, bytes } = await outsider.call(route.method, route.url);
      const leaked =
        status < 300 && (route.url.includes(SECRET_FUND) || /{id}/.test(route.name) || bytes.includes(SECRET_FUND));
      if (leaked) wrong.push(`${route.name} as ${role}`);
    }
    const attempts = [
      [
        '/v1/breaks/actions',
        { breaks: [{ id: item.id, revision: item.revision + 1 }], do: { action: 'comment', text: 'x' } },
      ],
      [`/v1/breaks/${item.id}/attachments?name=a&revision=${item.revision + 1}`, 'x'],
      [`/v1/approvals/${approval.id}/approve`, {}],
    ];
    for (const [url, body] of attempts)
      if ((await outsider.call('POST', url, body)).status !== 403) wrong.push(`${url} as ${role}`);
  }
  expect(wrong).toEqual([]);
});

long('every answer is as the OpenAPI document describes it', async () => {
  const { admin, routes } = await everyRoute();
  const ajv = new Ajv({ strict: false, validateFormats: false });
  let checked = 0;
  for (const { name, method, url, operation } of routes) {
    const schema = operation.responses[200]?.content?.['application/json']?.schema;
    const answer = method === 'GET' && schema ? await admin.call(method, url) : undefined;
    if (answer?.status !== 200) continue;
    expect([name, ajv.validate(schema, answer.body) || ajv.errors]).toEqual([name, true]);
    checked++;
  }
  expect(checked).toBeGreaterThan(35);
  expect((await admin.as('').call('GET', '/docs')).body).toContain('swagger-ui');
});

test('a route that names no roles is closed to all', async () => {
  const authenticate = async () => ({ name: 'admin', role: 'administrator', funds: 'all' });
  const app = await createApp(pino({ level: 'silent' }), { authenticate, rateLimit: 10 });
  app.get('/forgotten', async () => 'open');
  expect((await app.inject({ url: '/forgotten', headers: { authorization: 'Bearer x' } })).statusCode).toBe(403);
  await app.close();
});

test('a feed writes only its own funds, and no market prices unless it has all', async () => {
  service = await startEmbedded();
  const feed = await service.admin.addUser('oms', 'manager-feed', ['F1']);
  const market = { id: 'p', type: 'prices.published', date: TUE, prices: { AAA: '1' } };
  expect(await feed.events('manager', [buy('T1', 1), buy('T2', 1, '1', { fund: 'F2' }), market])).toMatchObject({
    accepted: 1,
    refusals: [{ code: 'forbidden' }, { code: 'forbidden' }],
  });
  expect((await service.admin.all('/v1/funds')).map(({ fund }) => fund)).toEqual(['F1']);
});

test("a stream carries only the caller's funds", async () => {
  service = await startEmbedded();
  const { token } = await service.admin.addUser('reader', 'read-only', ['F1']);
  const answer = await fetch(`${service.url}/v1/stream`, { headers: { authorization: `Bearer ${token}` } });
  await loadSmallFund(service.admin, [], [], { terms: termsWith({ fund: SECRET_FUND }) });
  await loadSmallFund(service.admin, [], []);
  let text = '';
  for await (const chunk of answer.body) {
    text += Buffer.from(chunk);
    if (text.includes(`{"kind":"day","fund":"F1","date":"${TUE}"}`)) break;
  }
  expect(text).toContain('"fund":"F1"');
  expect(text).not.toContain(SECRET_FUND);
});

test('tokens expire, can be revoked, die with their user, and are neither stored nor logged', async () => {
  const lines = [];
  service = await startEmbedded({ log: pino({ level: 'debug' }, { write: (line) => lines.push(line) }) });
  const { admin } = service;
  await admin.put('/v1/users/auditor', { role: 'read-only', funds: 'all' });
  const issue = (expiresInDays) =>
    admin.post('/v1/users/auditor/tokens', { expiresInDays }, { 'idempotency-key': `k${expiresInDays}` });
  const tokens = [await issue(1), await issue(2), await issue(3)];
  const statuses = () =>
    Promise.all(tokens.map(async ({ secret }) => (await admin.as(secret).call('GET', '/v1/me')).status));

  expect(await statuses()).toEqual([200, 200, 200]);
  await service.advance(86_400_000);
  await admin.call('DELETE', `/v1/tokens/${tokens[1].id}`);
  expect(await statuses()).toEqual([401, 401, 200]);
  await admin.put('/v1/users/auditor', { role: 'read-only', funds: 'all', disabled: true });
  expect(await statuses()).toEqual([401, 401, 401]);
  expect((await admin.call('PUT', '/v1/users/admin', { role: 'read-only', funds: 'all' })).body.code).toBe(
    'last-administrator',
  );

  const kept = [
    lines.join(''),
    ...readdirSync(service.folder).map((file) => readFileSync(join(service.folder, file), 'latin1')),
  ].join('');
  expect(kept).toContain(tokens[0].id);
  for (const secret of [ADMIN, ...tokens.map((token) => token.secret)]) expect(kept).not.toContain(secret);
});

test('each user has a rate limit, and so do callers with no valid token', async () => {
  service = await startEmbedded({ variables: { TWINBOOK_RATE_LIMIT: '5' } });
  const reader = await service.admin.addUser('reader', 'read-only');
  const six = async (client, url) => {
    const answers = [];
    for (let count = 0; count < 6; count++) answers.push(await client.call('GET', url));
    return answers;
  };
  const answers = await six(reader, '/v1/funds');
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200, 429]);
  expect(answers[5]).toMatchObject({ headers: { 'retry-after': expect.anything() }, body: { code: 'rate-limited' } });
  expect((await six(reader.as('guess'), '/v1/funds')).map(({ status }) => status)).toEqual([
    401, 401, 401, 401, 401, 429,
  ]);
  expect((await six(reader, '/healthz')).at(-1).status).toBe(200);
  expect((await service.admin.call('GET', '/v1/funds')).status).toBe(200);
});

test('a JWT of the configured issuer stands for the user with its subject', async () => {
  const [right, wrong] = [1, 2].map(() => generateKeyPairSync('ec', { namedCurve: 'P-256' }));
  const keys = [await exportJWK(right.publicKey)];
  let issuer;
  const provider = ({ url }) => [200, url.pathname === '/keys' ? { keys } : { issuer, jwks_uri: `${issuer}/keys` }];
  await withReceiver(provider, async (origin) => {
    issuer = origin;
    service = await startEmbedded({ variables: { TWINBOOK_OIDC_ISSUER: issuer, TWINBOOK_OIDC_AUDIENCE: 'twinbook' } });
    await service.admin.put('/v1/users/desk', { role: 'manager-operator', funds: ['F1'], subject: 'u-17' });
    const good = { iss: issuer, aud: 'twinbook', sub: 'u-17', exp: at(TUE, '17:00') / 1000 };
    const me = async (claims, key = right.privateKey) =>
      service.admin
        .as(await new SignJWT({ ...good, ...claims }).setProtectedHeader({ alg: 'ES256' }).sign(key))
        .call('GET', '/v1/me');

    expect((await me({})).body).toMatchObject({ name: 'desk', funds: ['F1'] });
    const faults = [
      { iss: 'other' },
      { aud: 'other' },
      { sub: 'admin' },
      { exp: at(TUE, '15:00') / 1000 },
      { exp: undefined },
    ];
    for (const claims of faults) expect((await me(claims)).status).toBe(401);
    expect((await me({}, wrong.privateKey)).status).toBe(401);
    const unsigned = [{ alg: 'none' }, good]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    expect((await service.admin.as(`${unsigned}.`).call('GET', '/v1/me')).status).toBe(401);

    const token = await new SignJWT(good).setProtectedHeader({ alg: 'ES256' }).sign(right.privateKey);
    const [cookie] = (await service.admin.as(token).call('POST', '/v1/session')).headers['set-cookie'].split(';');
    const signedIn = () => service.admin.as('').call('GET', '/v1/me', undefined, { cookie });
    expect((await signedIn()).body.name).toBe('desk');
    await service.setClock(at(TUE, '17:00'));
    expect((await signedIn()).status).toBe(401);
  });
});
