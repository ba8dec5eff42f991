import { join } from 'node:path';
import pino from 'pino';
import { reconcilerEntry } from '../../services/reconciler/reconciler';
import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { copyStore } from '../../shared/platform/store/copy';
import { openSqlite } from '../../shared/platform/store/sqlite';
import { cancelled, closed, confirmed, FRI, MON, MON2, opened, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, editStore, loadSmallFund, startEmbedded } from './harness';

let service;
afterEach(() => service.stop());

const SECRET = /Zhao|ID-9/i;
const path = (date, rest = '') => `/v1/funds/F1/registers/${date}${rest}`;
/** One holder with 200,000 units in two accounts, and 1,600 with `each`. */
const registerOf = (each = '500.00', second = '50000.00') =>
  [
    'name,id number,account,units',
    'Zhao Ltd,ID-9,z1,150000.00',
    ...Array.from({ length: 1600 }, (_, n) => `Holder ${n},N${n},a${n},${each}`),
    `Zhao Limited,ID-9,z2,${second}`,
  ].join('\n');
const firing = async () => (await service.admin.all('/v1/alerts?status=firing')).filter(isOurs);
const largeHolders = async () =>
  (await service.admin.all('/v1/alerts?status=firing')).filter(({ reasons }) => reasons[0] === 'large-holder');
const isOurs = ({ reasons }) => reasons.some((reason) => reason.startsWith('register-'));

test('a register is held to both books, again after a restatement, and names holders only to operators', async () => {
  const logged = [];
  service = await startEmbedded({ log: pino({ level: 'debug' }, { write: (line) => logged.push(line) }) });
  const { admin } = service;
  await loadSmallFund(admin, [], undefined);
  const [keeper, reader] = [await admin.addUser('kim', 'custodian-operator'), await admin.addUser('ro', 'read-only')];

  const sent = await keeper.post(path(TUE), registerOf());
  expect(sent).toMatchObject({
    status: 'not-checked',
    snapshot: { holders: 1601, largeHolders: [{ rank: 1, units: '200000.00', share: '0.200000' }] },
  });
  expect((await keeper.post(path(TUE), registerOf())).snapshot.version).toBe(1);
  expect(await largeHolders()).toMatchObject([
    { details: ['The holder of rank 1 has 20% of the units.'], link: expect.stringContaining(`F1/registers/${TUE}`) },
  ]);
  await admin.events('custodian', [opened(), closed(TUE)]);
  expect((await reader.get(path(TUE))).status).toBe('agreed');

  await admin.events('custodian', [confirmed('S1', '100.00')]);
  expect(await reader.get(path(TUE))).toMatchObject({
    status: 'differs',
    units: [{ class: 'A', register: '1000000.00', manager: '1000000.00', custodian: '1000100.00' }],
  });
  expect((await firing()).map(({ details }) => details)).toEqual([
    ['Class A: the register has 1000000.00 units, the manager 1000000.00, the custodian 1000100.00.'],
  ]);
  await admin.events('manager', [confirmed('S1', '100.00')]);
  // 1,600 × 500.0625 = 800,100, and 200,000 of 1,000,100 is just under a fifth.
  const mended = await keeper.post(path(TUE), registerOf('500.0625'));
  expect(mended).toMatchObject({ status: 'agreed', snapshot: { version: 2, largeHolders: [] } });
  expect([await firing(), await largeHolders()]).toEqual([[], []]);

  const holders = await keeper.all(path(TUE, '/holders?limit=700&version=1'));
  expect(holders.map(({ rank }) => rank)).toEqual(Array.from({ length: 1601 }, (_, n) => n + 1));
  expect(holders[0]).toMatchObject({ name: 'Zhao Ltd', accounts: ['z1', 'z2'], large: true });
  const search = (text) => keeper.post(path(TUE, '/search'), { text }, { 'idempotency-key': 'same' });
  expect((await search('zhao')).items).toMatchObject([{ rank: 1, share: '0.199980', large: false }]);
  expect((await search('A1599')).items).toMatchObject([{ rank: 1601 }]);
  expect((await keeper.call('GET', path(TUE, '/original?version=1'))).body).toBe(registerOf());
  expect((await keeper.call('POST', path(TUE), 'name,units\nZhao Ltd,Zhao')).status).toBe(400);

  const reads = await reader.all('/v1/audit?kind=register.read');
  expect(reads.map(({ actor, detail }) => `${actor} ${detail.by}`).reverse()).toEqual(
    ['page', 'page', 'page', 'search', 'search', 'download'].map((by) => `kim ${by}`),
  );
  const open = ['/v1/audit', '/v1/alerts', '/v1/funds/F1/registers', path(TUE), `/v1/funds/F1/days/${TUE}/dossier`];
  const seen = JSON.stringify([logged, await Promise.all(open.map(reader.get))]);
  expect(seen).toContain('register.received');
  expect(seen).not.toMatch(SECRET);

  const backup = openSqlite(join(service.folder, 'backup.sqlite'));
  await copyStore(service.services.find(({ name }) => name === 'reconciler').store, backup, reconcilerEntry);
  await verifyReconciler(backup);
  editStore(service.folder, 'backup', "delete from register_parts where kind = 'holders' and seq = 1");
  await expect(verifyReconciler(backup)).rejects.toThrow(`register/${TUE} version 1 of F1 is not as the audit chain`);
  await backup.close();
});

test("a month's register falls overdue after its working days, and one dated on the weekend meets it", async () => {
  service = await startEmbedded({ nowMs: at('2025-05-30', '16:00') });
  const { admin } = service;
  const snapshots = [
    { occasion: 'month-end', within: 2, clause: '§10' },
    { occasion: 'half-year-end', within: 0 },
  ];
  const takeOn = () => [opened({ date: '2025-05-28' })];
  const terms = termsWith({ register: { snapshots } });
  await loadSmallFund(admin, takeOn(), takeOn(), { terms, days: ['2025-05-29', '2025-05-30'] });
  // Monday 2 June is a holiday.
  expect(await admin.all('/v1/funds/F1/registers')).toMatchObject([
    { date: '2025-05-30', status: 'due', required: [{ occasion: 'month-end', dueDate: '2025-06-04', clause: '§10' }] },
  ]);
  await service.setClock(at('2025-06-04', '23:59'));
  await service.advance(59_000);
  expect([(await admin.get(path('2025-05-30'))).status, await firing()]).toEqual(['due', []]);
  await service.advance(1000);
  await service.advance(30_000);
  expect((await firing()).map(({ title }) => title)).toEqual(["F1's holder register of 2025-05-30 is overdue"]);

  const document = { date: '2025-05-31', holders: [{ name: 'X', units: '1000000' }] };
  expect(await admin.post(path('2025-05-31'), document)).toMatchObject({ date: '2025-05-30', status: 'agreed' });
  await service.advance(30_000);
  expect(await firing()).toEqual([]);
  expect((await admin.call('POST', path('2025-06-06'), document)).body.detail).toContain('still to come');
  // Its one holder is news from Thursday to the end of Friday.
  await service.setClock(at('2025-06-06', '23:59'));
  expect(await largeHolders()).toHaveLength(1);
  await service.advance(60_000);
  expect(await largeHolders()).toEqual([]);
});

long('a called register is waived only by two people, and the waiver ends when its grounds change', async () => {
  service = await startEmbedded();
  const { admin } = service;
  const terms = termsWith({ register: { snapshots: [{ occasion: 'meeting', within: 2, days: 'calendar' }] } });
  await loadSmallFund(admin, [], [], { terms, days: [TUE, WED] });
  const [kim, lee] = [await admin.addUser('kim', 'custodian-operator'), await admin.addUser('lee', 'manager-operator')];
  expect((await kim.post(path(WED, '/calls'), { occasion: 'meeting' })).required).toEqual([
    { occasion: 'meeting', dueDate: FRI },
  ]);
  await service.setClock(at(MON2, '09:00'));
  await service.advance(30_000);
  const { id } = await kim.post('/v1/funds/F1/approvals', { kind: 'waive-register', date: WED, reason: 'Called off' });
  expect((await kim.call('POST', `/v1/approvals/${id}/approve`, {})).status).toBe(403);
  expect(await firing()).toHaveLength(1);
  await lee.post(`/v1/approvals/${id}/approve`, {});
  await service.advance(30_000);
  expect([(await kim.get(path(WED))).status, await firing()]).toEqual(['waived', []]);

  const send = async (date, units) => (await lee.post(path(date), [{ name: 'X', units }])).status;
  expect(await send(WED, '1')).toBe('differs');
  // The take-on day has units to check against. A day before it, or one not yet closed, has none.
  const statuses = [await send(MON, '1000000'), await send('2025-02-28', '1000000'), await send(THU, '1000000')];
  expect(statuses).toEqual(['agreed', 'not-checked', 'not-checked']);
});

long('a distribution calls for the register of its day, until it is cancelled', async () => {
  service = await startEmbedded();
  const { admin } = service;
  const declared = { id: 'd', type: 'distribution.declared', fund: 'F1', date: TUE, ref: 'D1', class: 'A' };
  const event = { ...declared, perUnit: '0.01', amount: '10000.00', payDate: THU };
  const terms = termsWith({ register: { snapshots: [{ occasion: 'distribution' }] } });
  await loadSmallFund(admin, [event], [], { terms });
  expect((await admin.get(path(TUE))).required).toEqual([{ occasion: 'distribution', dueDate: '2025-03-18' }]);
  await admin.events('manager', [cancelled('d')]);
  expect(await admin.get(path(TUE))).toMatchObject({ status: 'not-required', required: [] });
});
