import { once } from 'node:events';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { generateDemo } from '../../services/cli/demo/generate';
import { runBooks } from '../core/run-books';
import { TUE } from '../core/small-fund';
import { long } from '../jest/long';
import { spawnServer, twinbook } from './command';
import { ADMIN, eventually, loadSmallFund, scratchFolder } from './harness';

let folder;
const servers = [];
const serve = async (variables?, args = ['serve', '--data', folder, '--port', '0']) => {
  servers.push(await spawnServer(args, variables));
  return servers.at(-1);
};
beforeEach(() => {
  folder = scratchFolder();
});
afterEach(async () => {
  await Promise.all(servers.splice(0).map((server) => server.stop('SIGKILL')));
  rmSync(folder, { recursive: true, force: true });
});

long('after kill -9 every accepted event is there, and the work resumes', async () => {
  const [{ terms, manager, custodian }] = generateDemo({ funds: 1, days: 40, orders: 30, faults: 3 });
  let server = await serve();
  await server.admin.put(`/v1/funds/${terms.fund}/terms`, terms);
  for (const [side, events] of Object.entries({ manager, custodian })) {
    expect(await server.admin.events(side, events)).toMatchObject({ accepted: events.length });
    await server.stop('SIGKILL');
    server = await serve();
    expect(await server.admin.all(`/v1/books/${side}/funds`)).toMatchObject([{ events: events.length }]);
  }
  const { last } = await runBooks({ terms, manager, custodian });
  const served = await eventually(() => server.admin.get(`/v1/funds/${terms.fund}/days/${last.date}`));
  expect(served).toMatchObject(JSON.parse(JSON.stringify(last)));
  expect(await server.admin.all('/v1/audit?kind=nav.published')).toHaveLength(40);
  expect(await twinbook(['verify', '--data', folder])).toMatchObject({ status: 0 });
});

long('with no token set it makes one, prints it once and logs it never', async () => {
  const first = await serve({});
  const [token] = /tb_\S+/.exec(first.printed.stderr);
  expect((await first.admin.call('GET', '/v1/me')).status).toBe(401);
  const answer = await first.admin
    .as(token)
    .call('GET', `/v1/me?token=${token}`, undefined, { 'x-request-id': 'trace-7' });
  expect([answer.body.role, answer.headers['x-request-id']]).toEqual(['administrator', 'trace-7']);
  const silent = connect(Number(new URL(first.url).port), '127.0.0.1').on('error', () => {});
  await once(silent, 'connect');
  expect(await first.stop('SIGTERM')).toBe(0);
  const logs = first.printed.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(logs).toContainEqual(
    expect.objectContaining({ reqId: 'trace-7', path: '/v1/me', status: 200, user: 'admin' }),
  );
  expect(logs.at(-1).msg).toBe('stopped');
  expect(first.printed.stdout).not.toContain(token);

  const second = await serve({});
  expect(second.printed.stderr).toBe('');
  expect((await second.admin.as(token).call('GET', '/v1/me')).status).toBe(200);
  await second.stop();

  const recovered = await serve({ TWINBOOK_ADMIN_TOKEN: ADMIN });
  expect((await recovered.admin.as(token).call('GET', '/v1/me')).status).toBe(401);
  expect((await recovered.admin.call('GET', '/v1/me')).status).toBe(200);
});

long('a second process is kept off the data folder, and off the port', async () => {
  const { url, admin } = await serve();
  const alias = join(folder, 'alias');
  symlinkSync(folder, alias);
  for (const path of [folder, alias]) {
    expect(await twinbook(['serve', '--data', path, '--port', '0'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`${path}: another Twinbook process`),
    });
  }
  const copy = join(folder, 'copy');
  expect(await twinbook(['backup', '--data', folder, '--out', copy])).toMatchObject({ status: 0 });
  expect(await twinbook(['restore', '--from', copy, '--data', folder])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('another Twinbook process'),
  });
  await loadSmallFund(admin, [], []);
  expect(await eventually(() => admin.get(`/v1/funds/F1/days/${TUE}`))).toMatchObject({ outcome: 'agreed' });
  expect(await twinbook(['serve', '--data', `${folder}/other`, '--port', new URL(url).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot listen'),
  });
});

long('the demo serves its funds, and prints the latest day, its address and the way to real data', async () => {
  const { printed, admin, stop } = await serve({}, ['demo', '--serve', '--port', '0']);
  expect(printed.stdout).toMatch(/AGREED[\s\S]*MANAGER PREVAILED[\s\S]*twinbook serve --data/);
  const user = admin.as(/tb_\S+/.exec(printed.stdout)[0]);
  const funds = await user.all('/v1/funds?order=urgency&limit=2');
  const [ofEvents, ofTables] = ['DEMO0', 'DEMO1'].map((start) => funds.filter(({ fund }) => fund.startsWith(start)));
  expect(ofEvents.map(({ day }) => day.outcome)).toEqual([
    'manager-prevailed',
    'breaks-open',
    'breaks-open',
    'agreed',
    'agreed',
  ]);
  expect(ofTables.map(({ fund, state, day }) => [fund, state, day.outcome])).toEqual([
    ['DEMO104', 'held', 'agreed'],
    ['DEMO102', 'manager-prevailed', 'manager-prevailed'],
    ['DEMO103', 'manager-prevailed', 'manager-prevailed'],
    ['DEMO101', 'agreed', 'agreed'],
  ]);
  expect(await user.all('/v1/inbox/files?status=waiting')).toHaveLength(1);

  const late = readFileSync(/inbox: (.+)/.exec(printed.stdout)[1]);
  await user.post('/v1/inbox/custodian?name=late.xlsx', late, { 'content-type': 'application/octet-stream' });
  await eventually(async () => expect((await user.get('/v1/funds/DEMO104')).state).toBe('agreed'));
  expect(await stop('SIGINT')).toBe(0);
});
