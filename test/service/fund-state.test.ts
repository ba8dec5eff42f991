import { cancelled, cash, closed, confirmed, opened, priced, THU, TUE, termsWith, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, editStore, loadSmallFund } from './harness';
import { startOnCall } from './on-call';

let scenario;
let admin;
beforeEach(async () => {
  scenario = await startOnCall();
  ({ admin } = scenario);
});
afterEach(() => scenario.stop());

const listed = async (query) => (await admin.all(`/v1/funds?${query}`)).map(({ fund }) => fund);

/** Tuesday's NAVs differ until the custodian books the same receipt on Wednesday, and Tuesday is not yet due. */
async function pendingBehindAgreed() {
  await scenario.service.setClock(at(WED, '16:00'));
  const terms = termsWith({ deadlines: { tradingDaysAfter: 2 } });
  await loadSmallFund(admin, [cash('I1', '900.00')], [cash('I1', '900.00', { date: WED })], {
    terms,
    days: [TUE, WED],
  });
}

long('a fund is pending while an earlier day is, though its latest day agrees', async () => {
  await pendingBehindAgreed();
  await loadSmallFund(admin, [], [], { terms: termsWith({ fund: 'A0' }), days: [TUE, WED] });
  expect(await admin.get('/v1/funds/F1')).toMatchObject({
    state: 'pending',
    day: { date: WED, outcome: 'agreed' },
    worstDay: { date: TUE, outcome: 'pending', report: { difference: '900.00' } },
    unpublishedDays: 1,
  });
  expect(await scenario.counts()).toEqual({ pending: 1, agreed: 1 });
  expect([await listed('state=pending'), await listed('state=agreed')]).toEqual([['F1'], ['A0']]);
  expect(await listed('order=urgency')).toEqual(['F1', 'A0']);
  expect(await admin.all('/v1/funds/F1/days?attention=true')).toMatchObject([{ date: TUE }]);
  expect(await admin.get('/metrics')).toMatch(/twinbook_funds\{state="pending"\} 1\n/);

  await scenario.agree({ kind: 'declare-unresolvable', date: TUE });
  expect(await admin.get('/v1/funds/F1')).toMatchObject({
    state: 'agreed',
    worstDay: { date: WED },
    unpublishedDays: 0,
  });
  expect(await scenario.counts()).toEqual({ agreed: 2 });
});

test('a fund is held while an earlier day is, and the earliest of such days is named', async () => {
  await loadSmallFund(admin, [], [], { days: [] });
  await scenario.agree({ kind: 'suspend', from: TUE });
  await scenario.agree({ kind: 'resume', from: THU });
  await scenario.service.setClock(at(THU, '16:00'));
  await scenario.toBoth([TUE, WED, THU].map((date) => closed(date)));
  expect(await admin.get('/v1/funds/F1')).toMatchObject({
    state: 'held',
    day: { date: THU, outcome: 'agreed' },
    worstDay: { date: TUE },
    unpublishedDays: 2,
  });
  expect(await scenario.counts()).toEqual({ held: 1 });
});

long('a fund whose published day is withdrawn is pending', async () => {
  const closing = closed(TUE);
  await loadSmallFund(admin, [closing], [closing], { days: [] });
  await admin.events('custodian', [cancelled(closing.id)]);
  expect(await admin.get('/v1/funds/F1')).toMatchObject({ state: 'pending', worstDay: { date: TUE, stale: true } });
  expect(await scenario.counts()).toEqual({ pending: 1 });
});

long.each([
  ['the reconciler', 'reconciler', "update carries set body = x'00'", [cash('I1', '900.00')]],
  ['a book', 'manager-book', "update days set state = x'00'", [closed(TUE, { id: 'again', eventCount: 0 })]],
])('a fund on which %s keeps failing is not counted as agreed', async (_, store, damage, events) => {
  await loadSmallFund(admin, [], []);
  await scenario.service.restart(() => editStore(scenario.service.folder, store, damage));
  await admin.events('manager', events);
  expect(await admin.get('/v1/funds/F1')).toMatchObject({ state: 'cannot-publish' });
  expect(await scenario.counts()).toEqual({ 'cannot-publish': 1 });
  expect(await listed('state=cannot-publish')).toEqual(['F1']);
});

long('events dated far ahead are on the fund, those of no fund too, until they are cancelled', async () => {
  const redemption = confirmed('U1', '500.00', {
    id: 'far',
    kind: 'redemption',
    date: '2062-03-04',
    settleDate: '2062-03-06',
  });
  const prices = priced({ AAA: '10.00' }, { id: 'close', fund: undefined, date: '2052-03-04' });
  await loadSmallFund(admin, [opened(), redemption], [prices]);
  const market = { count: 1, groups: [{ date: '2052-03-04', type: 'prices.published', count: 1, ids: ['close'] }] };
  const { books, warnings } = await admin.get('/v1/funds/F1');
  expect([books.manager.datedAhead, books.custodian.datedAhead, books.custodian.marketDatedAhead]).toEqual([
    { count: 1, groups: [{ date: '2062-03-04', type: 'units.confirmed', count: 1, ids: ['far'] }] },
    undefined,
    market,
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/^The manager's book holds units.confirmed dated 2062-03-04: .far/),
    expect.stringMatching(/^For every fund: .*prices.published dated 2052-03-04/),
  ]);
  expect((await admin.get('/v1/overview')).marketDatedAhead).toEqual({ custodian: market });

  await admin.events('manager', [cancelled('far')]);
  await admin.events('custodian', [cancelled('close', { fund: undefined })]);
  expect((await admin.get('/v1/funds/F1')).warnings).toEqual([]);
});
