import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import { SERVICES } from '../stack/cluster';
import { startStack } from '../stack/stack';
import { expectExactlyOnce, expectReports, newFunds, probe, soon, startRig } from './cluster-rig';

jest.setTimeout(300_000);

const [funds, later] = [newFunds(), newFunds({ funds: 1 })];
let stack;
let rig;
let redis;
let first;
let second;
beforeAll(async () => {
  stack = await startStack();
  redis = new Redis(stack.redis.url);
  rig = await startRig(stack, { variables: { TWINBOOK_KAFKA_PARTITIONS: '2' } });
  await rig.add('reconciler');
  [first, second] = rig.instances.reconciler;
  await rig.setTerms(funds);
  await rig.feed(funds);
  await rig.produce('manager.events', [{ key: null, value: null }]);
  await expectExactlyOnce(rig, funds);
});
afterAll(async () => {
  redis?.disconnect();
  await rig?.stop();
  await stack?.stop();
});

test('a change made at one reconciler reaches a stream at the other', async () => {
  const headers = { authorization: `Bearer ${rig.adminToken}` };
  const reader = (await fetch(`${second.url}/v1/stream`, { headers })).body
    .pipeThrough(new TextDecoderStream())
    .getReader();
  // A comment causes no background work, so the second instance can only learn of it through Redis.
  const { fund } = funds[1].terms;
  const [{ id, revision }] = (await rig.api.get(`/v1/breaks?fund=${fund}&status=open`)).items;
  await rig
    .at(first)
    .post('/v1/breaks/actions', { breaks: [{ id, revision }], do: { action: 'comment', text: 'looking' } });
  let text = '';
  while (!text.includes(JSON.stringify({ kind: 'breaks', fund }))) text += (await reader.read()).value;
  await reader.cancel();
  expect(text).toMatch(/^retry: \d+\ndata: {"kind":"resync"}/);
});

test('a session from one reconciler holds at the other and at both books, until it is ended', async () => {
  const { headers, body } = await rig.at(first).call('POST', '/v1/session');
  const session = { cookie: headers['set-cookie'].split(';')[0], 'x-csrf-token': body.csrfToken };
  const [atSecond, atBooks] = [rig.at(second).as(''), rig.api.as('')];
  const statuses = async () => [
    (await atSecond.call('GET', '/v1/me', undefined, session)).status,
    (await atBooks.call('GET', '/v1/books/manager/funds', undefined, session)).status,
    (await atBooks.call('GET', '/v1/books/custodian/funds', undefined, session)).status,
  ];
  await soon(async () => expect(await statuses()).toEqual([200, 200, 200]));
  await atSecond.call('DELETE', '/v1/session', undefined, session);
  await soon(async () => expect(await statuses()).toEqual([401, 401, 401]));
  const { funds: states } = await rig.api.get('/v1/overview');
  expect(states.reduce((total, { count }) => total + count, 0)).toBe(funds.length);
});

test("a user's requests are counted across instances", async () => {
  // The user comes first, because the administrator's requests go to every instance in turn.
  const { token } = await rig.api.addUser('busy', 'read-only');
  const limited = await rig.add('reconciler', { TWINBOOK_RATE_LIMIT: '5' });
  const status = async (instance) => (await rig.at(instance).as(token).call('GET', '/v1/funds')).status;
  expect(await status(limited)).toBe(200);
  for (let count = 0; count < 6; count++) await status(first);
  expect(await status(limited)).toBe(429);
  await limited.terminate();
});

test('reports are cached in Redis, and are the same once it is emptied', async () => {
  expect(await redis.keys('twinbook:cache:report:*')).not.toEqual([]);
  await redis.flushall();
  for (const fund of funds) await expectReports(rig.api, fund);
});

test('the metrics hold the true figures, and every one that the rules and the dashboard name', async () => {
  const { token } = await rig.api.addUser('prometheus', 'read-only');
  const scrape = async (service) => soon(() => rig.at(rig.instances[service][0]).as(token).get('/metrics'));
  const total = (text, name) =>
    [...text.matchAll(new RegExp(`^${name}(?:{.*})? (.+)$`, 'gm'))].reduce((sum, [, value]) => sum + Number(value), 0);
  const open = (await rig.api.all('/v1/breaks?status=open')).length;
  expect(open).toBeGreaterThan(0);
  expect(await scrape('reconciler')).toContain(`twinbook_open_breaks{age_days="31+"} ${open}\n`);
  expect(total(await scrape('manager-book'), 'twinbook_close_seconds_count')).toBeGreaterThanOrEqual(15);
  expect((await probe(first, '/metrics')).status).toBe(401);

  const holder = await rig.connect('manager-book');
  await holder.query('begin; lock table event_blocks in share mode');
  await rig.feed(later);
  await soon(async () =>
    expect(total(await scrape('manager-book'), 'twinbook_consumer_lag')).toBe(later[0].manager.length),
  );
  await holder.end();
  await soon(async () => expect(total(await scrape('manager-book'), 'twinbook_consumer_lag')).toBe(0));

  const served = (await Promise.all(SERVICES.map(scrape))).join('\n');
  const deployed = ['prometheus/rules.yml', 'grafana/twinbook.json'].map((name) =>
    readFileSync(`deploy/${name}`, 'utf8'),
  );
  const named = deployed.join().match(/\b(twinbook|process)_\w+/g);
  expect(named.filter((name) => !new RegExp(`^${name}[{ ]`, 'm').test(served))).toEqual([]);
});
