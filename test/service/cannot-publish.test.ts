import { cancelled, cash, closed, FRI, MON2, opened, SAT, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, editStore, loadSmallFund } from './harness';
import { startOnCall } from './on-call';

const FAR = '2062-03-03';
let scenario;
let admin;
const begin = async (nowMs?) => {
  scenario = await startOnCall(nowMs);
  ({ admin } = scenario);
};
afterEach(() => scenario.stop());

const firing = async () =>
  (await scenario.firing())
    .filter(({ reasons }) => !/dated-ahead|calendar/.test(reasons[0]))
    .map(({ severity, date = '', reasons }) => `${severity} ${date} ${reasons}`.replace('  ', ' '))
    .sort();
const resolved = () => scenario.heard().filter((line) => line.startsWith('resolved'));

describe.each([
  ['moved to 2062', (takeOn) => opened({ date: FAR, replaces: takeOn.id })],
  ['cancelled', (takeOn) => cancelled(takeOn.id)],
])('a take-on that is %s', (_, undo) => {
  long.each([[['manager']], [['manager', 'custodian']]])('in %j leaves the deadlines running', async (sides) => {
    await begin();
    const takeOn = opened();
    await loadSmallFund(admin, [takeOn], [takeOn], { days: [] });
    await scenario.passTime(TUE, '19:00');
    for (const side of sides) await admin.events(side, [undo(takeOn)]);
    await scenario.passTime(WED, '21:00');
    expect(await firing()).toEqual([TUE, WED].map((date) => `critical ${date} feed-missing,deadline-missed`));
    expect([resolved(), await scenario.counts()]).toEqual([[], { held: 1 }]);
  });

  long('does not end the alert of a difference', async () => {
    await begin();
    const takeOn = opened();
    await loadSmallFund(admin, [takeOn, cash('I1', '9000.00')], [takeOn]);
    await scenario.toBoth([undo(takeOn)]);
    await scenario.gather();
    expect(await firing()).toEqual([`critical ${TUE} nav-difference`]);
    await scenario.passTime(TUE, '21:00');
    expect([await firing(), resolved()]).toEqual([[`critical ${TUE} feed-missing,deadline-missed`], []]);
  });
});

long.each([
  ['a first take-on dated 2062', {}, [opened({ date: FAR })], 'critical', 'the take-on is dated 2062-03-03'],
  ['terms that are not yet in force', { effectiveFrom: FAR }, [opened()], 'critical', 'no terms are in force'],
  ['no take-on', {}, [closed(TUE)], 'warning', 'no fund.opened'],
  ['a take-on next week', {}, [opened({ date: MON2 })], 'warning', `dated ${MON2}`],
  ['nothing sent', {}, [], 'warning', 'is not taken on'],
])('a fund with %s alerts from its first feed deadline', async (_, terms, events, severity, cause) => {
  await begin();
  await admin.put('/v1/funds/F1/terms', termsWith(terms));
  if (events.length > 0) await scenario.toBoth(events);
  await scenario.passTime(TUE, '18:58');
  expect([await firing(), await scenario.counts()]).toEqual([[], { 'no-day': 1 }]);
  await scenario.passTime(TUE, '19:00');
  expect(await firing()).toEqual(['warning cannot-publish']);
  await scenario.passTime(TUE, '20:30');
  expect([await firing(), await scenario.counts()]).toEqual([[`${severity} cannot-publish`], { 'cannot-publish': 1 }]);
  expect((await admin.get('/v1/funds/F1')).warnings).toContainEqual(expect.stringContaining(cause));
});

long('a fund whose terms begin later, and that was sent nothing, alerts only after they do', async () => {
  await begin();
  await admin.put('/v1/funds/F1/terms', termsWith({ effectiveFrom: WED }));
  await scenario.passTime(THU, '18:58');
  expect(scenario.heard()).toEqual([]);
  await scenario.passTime(THU, '19:00');
  expect(scenario.heard()).toEqual(['firing warning cannot-publish']);
});

test('events with no terms alert, and that alert lasts until the fund has terms and both take-ons', async () => {
  await begin();
  await scenario.toBoth([cash('I1', '1.00')]);
  await scenario.gather();
  expect(await scenario.firing()).toMatchObject([
    { funds: ['F1'], details: [expect.stringContaining('has no terms')] },
  ]);
  expect(await scenario.counts()).toEqual({ 'cannot-publish': 1 });
  await admin.put('/v1/funds/F1/terms', termsWith());
  await scenario.gather();
  await admin.events('manager', [opened()]);
  await scenario.gather();
  expect(scenario.heard()).toEqual(['firing warning cannot-publish']);
  await admin.events('custodian', [opened()]);
  await scenario.gather();
  expect([resolved(), await scenario.counts()]).toEqual([['resolved warning cannot-publish'], { 'no-day': 1 }]);
});

long('the alert of a mistyped fund code ends once its events are all cancelled', async () => {
  await begin();
  await admin.events('manager', [
    cash('I1', '1.00', { id: 'one' }),
    cash('I2', '2.00', { id: 'two' }),
    cancelled('one'),
  ]);
  await scenario.gather();
  expect(scenario.heard()).toEqual(['firing warning cannot-publish']);
  await admin.events('manager', [cancelled('two')]);
  await scenario.gather();
  expect(resolved()).toEqual(['resolved warning cannot-publish']);
});

long('the alert of a mistyped fund code ends once the code has terms that begin far ahead', async () => {
  await begin();
  await scenario.toBoth([cash('I1', '1.00')]);
  await scenario.gather();
  await admin.put('/v1/funds/F1/terms', termsWith({ effectiveFrom: FAR }));
  await scenario.passTime(WED, '21:00');
  expect(scenario.heard()).toEqual(['firing warning cannot-publish', 'resolved warning cannot-publish']);
});

test('books with no day in common alert on the day that is due', async () => {
  await begin(at(MON2, '16:00'));
  await loadSmallFund(admin, [opened({ date: FRI })], [opened({ date: SAT })], { days: [] });
  await scenario.passTime(MON2, '21:00');
  expect(await firing()).toEqual([`critical ${MON2} feed-missing,deadline-missed`]);
});

describe('a deadline', () => {
  const openOn = async (takeOn, date, terms = {}) => {
    await begin(at(date, '16:00'));
    const feed = [opened({ date: takeOn })];
    await loadSmallFund(admin, feed, feed, { terms: termsWith(terms), days: [] });
  };
  const dayAlert = async (date) => (await scenario.firing()).find((alert) => alert.date === date);

  long('past the end of the calendar still alerts, and says that its day is unknown', async () => {
    await openOn('2027-12-31', '2028-01-03');
    await scenario.passTime('2028-01-03', '21:00');
    expect(await dayAlert('2028-01-03')).toMatchObject({
      reasons: ['feed-missing', 'deadline-missed'],
      details: expect.arrayContaining([
        'The deadline is 2028-01-03T13:00:00.000Z (counted on weekdays that the calendar does not cover).',
        'The feeds were due at 2028-01-03T11:00:00.000Z (counted on weekdays that the calendar does not cover).',
      ]),
    });
    expect((await admin.get('/v1/funds/F1')).day).toMatchObject({ outcome: 'held', deadlineDoubt: 'unknown' });
  });

  long('that is counted into provisional days says so, until they are confirmed', async () => {
    await openOn('2026-12-29', '2026-12-31', { deadlines: { tradingDaysAfter: 1 } });
    await scenario.toBoth([closed('2026-12-30'), closed('2026-12-31')]);
    const day = '/v1/funds/F1/days/2026-12-31';
    const doubts = async () => (await admin.all('/v1/funds/F1/days')).map(({ deadlineDoubt }) => deadlineDoubt);
    expect(await doubts()).toEqual(['provisional', undefined]);
    expect(await admin.get(day)).toMatchObject({
      feedDeadline: '2027-01-04T11:00:00.000Z',
      deadline: '2027-01-04T13:00:00.000Z',
      deadlineDoubt: 'provisional',
    });
    expect(await admin.get(`${day}/report.html?language=zh`)).toContain('2027-01-04T13:00:00.000Z（按暂定交易日推算）');

    const span = { name: 'XSHG', from: '2027-01-01', until: '2027-01-31', closed: ['2027-01-01'] };
    await admin.put('/v1/calendars/XSHG', span);
    expect(await doubts()).toEqual([undefined, undefined]);
  });
});

describe("when the books' clock is ahead", () => {
  /** The books do their work at a later time, and the reconciler hears of it now. */
  async function sendAhead(date, feeds) {
    const [reconciler] = scenario.service.services;
    const handlers = new Map(reconciler.consumes);
    const heard = [];
    await scenario.service.setClock(at(date, '09:00'));
    for (const topic of handlers.keys())
      reconciler.consumes.set(topic, async (_tx, messages) => void heard.push([topic, messages]));
    for (const [side, events] of Object.entries(feeds)) await admin.events(side, events);
    await scenario.service.setClock(at(TUE, '16:00'));
    for (const [topic, handler] of handlers) reconciler.consumes.set(topic, handler);
    for (const [topic, messages] of heard)
      await reconciler.store.transaction((tx) => handlers.get(topic)(tx, messages));
    await scenario.service.settle();
  }
  const published = async () => (await admin.all('/v1/audit?kind=nav.published')).map(({ subject }) => subject).sort();

  test('a day that agrees is published only once its date has come', async () => {
    await begin();
    await loadSmallFund(admin, [], []);
    await sendAhead(WED, { manager: [closed(WED)], custodian: [closed(WED)] });
    expect(await admin.get(`/v1/funds/F1/days/${WED}`)).toMatchObject({ outcome: 'pending' });
    await scenario.service.setClock(at(WED, '00:00') - 1);
    expect(await published()).toEqual([TUE]);
    await scenario.service.advance(1);
    expect(await published()).toEqual([TUE, WED]);
  });

  long('two people can neither declare nor release such a day', async () => {
    await begin();
    await loadSmallFund(admin, [], []);
    await sendAhead(WED, { manager: [cash('I1', '900.00', { date: WED }), closed(WED)], custodian: [closed(WED)] });
    const refusal = { status: 409, detail: expect.stringContaining(`${WED} has not come yet`) };
    expect((await scenario.ask({ kind: 'declare-unresolvable', date: WED })).body).toMatchObject(refusal);
    await scenario.agree({ kind: 'suspend', from: WED });
    expect((await scenario.ask({ kind: 'release', date: WED })).body).toMatchObject(refusal);
    expect(await published()).toEqual([TUE]);
  });

  long('a day that is published already is not restated before its date', async () => {
    await begin(at(WED, '16:00'));
    await loadSmallFund(admin, [], [], { days: [TUE, WED] });
    const late = [cash('I1', '900.00', { date: WED })];
    await sendAhead(WED, { manager: late, custodian: late });
    const restatements = async () => (await admin.get(`/v1/funds/F1/days/${WED}`)).publication.restatements;
    expect(await restatements()).toBe(0);
    await scenario.service.setClock(at(THU, '00:00'));
    expect(await restatements()).toBe(1);
  });

  long('a take-on that stands at a date still to come leaves the deadlines running', async () => {
    await begin();
    const takeOn = opened();
    await loadSmallFund(admin, [takeOn], [takeOn], { days: [] });
    const moved = [opened({ date: FRI, replaces: takeOn.id })];
    await sendAhead(FRI, { manager: moved, custodian: moved });
    // The first pass at the later time gave the days between their rows.
    const forget = "delete from days; delete from conditions; update funds set watched_through = '', due_at = 0";
    await scenario.service.restart(() => editStore(scenario.service.folder, 'reconciler', forget));
    await scenario.passTime(TUE, '21:00');
    expect(await admin.all('/v1/funds/F1/days')).toMatchObject([{ date: TUE, outcome: 'held' }]);
    expect(await firing()).toContain(`critical ${TUE} deadline-missed`);
  });
});
