import { tableOf } from '../../services/cli/demo/tables/table';
import { buy, TUE, termsWith } from '../core/small-fund';
import { long } from '../jest/long';
import { smallFund } from '../tables/samples';
import { at, loadSmallFund, startEmbedded } from './harness';

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded();
  ({ admin } = service);
});
afterEach(() => service.stop());

async function signIn(client, headers = {}) {
  const answer = await client.call('POST', '/v1/session', undefined, headers);
  const setCookie = answer.headers['set-cookie'];
  const call = (method, url, more = {}) =>
    admin.as('').call(method, url, undefined, { cookie: setCookie.split(';')[0], ...more });
  return {
    setCookie,
    call,
    csrf: { 'x-csrf-token': answer.body.csrfToken },
    status: async () => (await call('GET', '/v1/books/manager/funds')).status,
  };
}

test('a session cookie is closed to scripts and other sites, is not the token, and outlives a restart', async () => {
  const { setCookie, status } = await signIn(admin, { origin: 'https://twinbook.example' });
  expect(setCookie).toMatch(/; HttpOnly; SameSite=Strict; Secure$/);
  expect(setCookie).not.toContain(admin.token);
  expect((await admin.as(/=([^;]+)/.exec(setCookie)[1]).call('GET', '/v1/me')).status).toBe(401);
  await service.restart();
  expect(await status()).toBe(200);
});

test("a write with the cookie needs that session's CSRF token, and cannot prolong the session", async () => {
  const [one, other] = [await signIn(admin), await signIn(admin)];
  for (const path of ['/v1/books/manager/events', '/v1/breaks/actions'])
    for (const headers of [{}, other.csrf]) expect((await one.call('POST', path, headers)).body.code).toBe('csrf');
  expect((await one.call('POST', '/v1/session', one.csrf)).status).toBe(401);
  expect((await one.call('DELETE', '/v1/session', one.csrf)).status).toBe(200);
  expect([await one.status(), await other.status()]).toEqual([401, 200]);
});

long('a session ends with its token, with its user, and after twelve hours', async () => {
  const tokenOf = async (name) => {
    await admin.put(`/v1/users/${name}`, { role: 'read-only', funds: 'all' });
    return admin.post(`/v1/users/${name}/tokens`, { expiresInDays: 1 });
  };
  const tokens = [await tokenOf('revoked'), await tokenOf('disabled'), await tokenOf('expiring')];
  await service.advance(23 * 3_600_000);
  const sessions = [];
  for (const secret of [...tokens.map((token) => token.secret), admin.token])
    sessions.push(await signIn(admin.as(secret)));
  const statuses = () => Promise.all(sessions.map(({ status }) => status()));
  await admin.call('DELETE', `/v1/tokens/${tokens[0].id}`);
  await admin.put('/v1/users/disabled', { role: 'read-only', funds: 'all', disabled: true });
  expect(await statuses()).toEqual([401, 401, 200, 200]);
  await service.advance(3_600_000);
  expect(await statuses()).toEqual([401, 401, 401, 200]);
  await service.advance(11 * 3_600_000);
  expect(await statuses()).toEqual([401, 401, 401, 401]);
});

test("counts, states and searches keep to the caller's funds, and an alert links to the console", async () => {
  await loadSmallFund(admin, [], [], { terms: termsWith({ fund: 'G1', name: '稳健 Growth' }) });
  await loadSmallFund(admin, [buy('T1', 1000, '20.00')], [], { terms: termsWith({ fund: 'G2' }) });
  await admin.put('/v1/funds/X3/terms', termsWith({ fund: 'X3' }));
  const limited = await admin.addUser('reader', 'read-only', ['G1']);
  const counts = async (client) =>
    (await client.get('/v1/overview')).funds
      .filter(({ count }) => count)
      .map(({ state, count }) => `${count} ${state}`);
  const funds = async (client, query) => (await client.all(`/v1/funds?${query}`)).map(({ fund }) => fund);
  expect([await counts(admin), await counts(limited)]).toEqual([['1 pending', '1 no-day', '1 agreed'], ['1 agreed']]);
  expect(await funds(admin, 'state=pending')).toEqual(['G2']);
  expect(await funds(admin, 'search=gROWTH')).toEqual(['G1']);
  expect([await funds(admin, 'search=g'), await funds(limited, 'search=g')]).toEqual([['G1', 'G2'], ['G1']]);

  await service.setClock(at(TUE, '20:45'));
  await service.advance(300_000);
  const [{ link }] = await admin.all('/v1/alerts?fund=G2');
  expect(link).toBe(`${service.url}/console/funds/G2/days/${TUE}`);
  const page = await fetch(link);
  expect(await page.text()).toContain('/console/main.js');
  expect(page.headers.get('content-security-policy')).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self';/,
  );
});

long('a comparison names the file that is missing or cannot be read', async () => {
  const form = new FormData();
  form.set('manager', new Blob(['']), 'empty.xls');
  const compare = async () =>
    (
      await fetch(`${service.url}/v1/comparisons`, {
        method: 'POST',
        body: form,
        headers: { authorization: `Bearer ${admin.token}` },
      })
    ).json();
  expect(await compare()).toMatchObject({ status: 400, field: 'custodian' });
  form.set('custodian', new Blob(['']), 'empty.xls');
  expect(await compare()).toMatchObject({ status: 400, detail: expect.stringContaining('empty.xls') });
});

test('a comparison of many files lists one that cannot be read first, also on its page', async () => {
  const body = new FormData();
  for (const side of ['manager', 'custodian']) body.append(side, new Blob([tableOf(smallFund())]), 'table.csv');
  body.append('custodian', new Blob(['']), 'empty.xls');
  const headers = { authorization: `Bearer ${admin.token}` };
  const compare = (query) => fetch(`${service.url}/v1/comparisons${query}`, { method: 'POST', body, headers });
  expect((await (await compare('')).json()).summary).toMatchObject([
    { subject: 'empty.xls', verdict: 'unreadable', book: 'custodian' },
    { subject: smallFund().name, verdict: 'agreed' },
  ]);
  expect(await (await compare('?format=html&language=zh')).text()).toMatch(/empty.xls.*文件为空.*核对一致/s);
});
