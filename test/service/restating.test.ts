import { cancelled, cash, closed, opened, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, editStore, loadSmallFund, startEmbedded } from './harness';

let service;
let admin;
beforeEach(async () => {
  service = await startEmbedded();
  ({ admin } = service);
});
afterEach(() => service.stop());

long('terms that have been in force need a second person, even with the take-on withdrawn', async () => {
  const takeOn = opened();
  await loadSmallFund(admin, [takeOn], [takeOn]);
  for (const side of ['manager', 'custodian']) await admin.events(side, [cancelled(takeOn.id)]);
  expect((await admin.call('PUT', '/v1/funds/F1/terms', termsWith({ navDecimals: 3 }))).status).toBe(202);
});

long('a day does not read as agreed while a fault keeps its restatement from being reconciled', async () => {
  await loadSmallFund(admin, [], []);
  await service.restart(() => editStore(service.folder, 'reconciler', "update carries set body = x'00'"));
  await admin.events('manager', [cash('I1', '900.00')]);
  expect(await admin.get(`/v1/funds/F1/days/${TUE}`)).toMatchObject({ outcome: 'pending', stale: true });
});

test("a pending day's alert lasts while the day is restated", async () => {
  await loadSmallFund(admin, [cash('I1', '900.00')], []);
  const second = await admin.addUser('manager-desk', 'manager-operator');
  const { approval } = await admin.put('/v1/funds/F1/terms', termsWith({ name: 'Renamed' }));
  await second.post(`/v1/approvals/${approval.id}/approve`);
  expect(await admin.all('/v1/alerts')).toMatchObject([{ status: 'firing', reasons: ['nav-difference'] }]);
});

test('a break ends with its day, when that becomes a holiday', async () => {
  await service.setClock(at(WED, '16:00'));
  const wrong = cash('I1', '900.00', { date: WED });
  await loadSmallFund(admin, [wrong], [], { days: [TUE, WED] });
  expect(await admin.all('/v1/breaks?root=true')).toHaveLength(1);
  const { approval } = await admin.put('/v1/calendars/XSHG', { name: 'XSHG', from: WED, until: WED, closed: [WED] });
  await (await admin.addUser('second', 'administrator')).post(`/v1/approvals/${approval.id}/approve`);
  expect(await admin.all('/v1/funds/F1/days')).toMatchObject([{ date: TUE, outcome: 'agreed' }]);
  expect(await admin.all('/v1/breaks')).toEqual([]);
});

long('a break opens again when the day that ended it becomes a holiday', async () => {
  await service.setClock(at(WED, '16:00'));
  // The second receipt keeps Wednesday from being published, which would keep it in the list of days.
  const custodian = [cash('I1', '900.00', { date: WED }), cash('I2', '5000.00', { date: WED })];
  await loadSmallFund(admin, [cash('I1', '900.00')], custodian, { days: [TUE, WED] });
  const ofTuesday = (await admin.get(`/v1/funds/F1/days/${TUE}`)).breaks.map(({ id }) => id).sort();
  const queued = async () => (await admin.all('/v1/breaks')).map(({ id }) => id).sort();
  expect(await queued()).not.toEqual(expect.arrayContaining(ofTuesday));
  const { approval } = await admin.put('/v1/calendars/XSHG', { name: 'XSHG', from: WED, until: WED, closed: [WED] });
  await (await admin.addUser('second', 'administrator')).post(`/v1/approvals/${approval.id}/approve`);
  expect(await queued()).toEqual(ofTuesday);
});

long("a break ends with the fund's only reported day, when both take-ons move past it", async () => {
  await loadSmallFund(admin, [cash('I1', '900.00')], []);
  const [{ id }] = await admin.all('/v1/breaks?root=true');
  const late = opened({ id: 'late', date: TUE, replaces: opened().id });
  for (const side of ['manager', 'custodian']) await admin.events(side, [late]);
  expect(await admin.all('/v1/breaks')).toEqual([]);
  expect(await admin.get(`/v1/breaks/${id}`)).toMatchObject({ status: 'corrected' });
});

long('a day falls due again when a take-on that had passed it is put back', async () => {
  const [first, late] = [opened(), opened({ id: 'late', date: TUE })];
  await loadSmallFund(admin, [first], [], { days: [] });
  await service.setClock(at(TUE, '19:00'));
  await admin.events('manager', [{ ...late, replaces: first.id }]);
  await admin.events('manager', [{ ...first, id: 'again', replaces: late.id }]);
  await service.setClock(at(TUE, '21:00'));
  expect(await admin.all('/v1/funds/F1/days')).toMatchObject([{ date: TUE, outcome: 'held' }]);
});

long('while a later day is withdrawn, new breaks are listed and those of that day stay', async () => {
  await service.setClock(at(WED, '16:00'));
  const wednesday = closed(WED);
  await loadSmallFund(admin, [cash('I1', '1.00', { date: WED }), wednesday], [closed(WED)]);
  await admin.events('manager', [cancelled(wednesday.id), cash('I2', '2.00')]);
  const listed = async () => (await admin.all('/v1/breaks?root=true')).flatMap(({ managerRefs }) => managerRefs);
  expect(await listed()).toEqual(['I2', 'I1']);
  await admin.events('manager', [closed(WED)]);
  expect(await listed()).toEqual(['I2', 'I1']);
});

long(
  "a book's days may reach the reconciler in any order, and none reads as current while one is missing",
  async () => {
    await service.setClock(at(WED, '16:00'));
    await loadSmallFund(admin, [], [], { days: [TUE, WED] });
    const [reconciler] = service.services;
    const takeDays = reconciler.consumes.get('manager.days');
    const heldBack = [];
    reconciler.consumes.set('manager.days', async (_tx, messages) => void heldBack.push(...messages));
    await admin.events('manager', [cash('I1', '900.00')]);
    const deliver = (message) => reconciler.store.transaction((tx) => takeDays(tx, [message]));
    const [tuesday, wednesday, status] = heldBack;
    expect(heldBack).toHaveLength(3);

    for (const message of [status, wednesday]) await deliver(message);
    await service.settle();
    expect(await admin.get(`/v1/funds/F1/days/${WED}`)).toMatchObject({ outcome: 'pending', stale: true });
    for (const message of [tuesday, wednesday]) await deliver(message);
    await service.settle();
    expect(await admin.get(`/v1/funds/F1/days/${WED}`)).toMatchObject({
      stale: false,
      bridge: { difference: '900.00' },
    });
  },
);

long('while its day is withdrawn a break has no proposals, and says why', async () => {
  await loadSmallFund(admin, [cash('I1', '900.00')], []);
  const [{ id }] = await admin.all('/v1/breaks?root=true');
  await admin.events('manager', [closed(TUE, { awaits: ['never'] })]);
  expect(await admin.get(`/v1/breaks/${id}/proposals`)).toEqual({ items: [], unavailable: expect.any(String) });
});
