import { buy, FRI, MON2, nameOf, opened, priced, reconcile, termsWith } from '../../../../../test/core/small-fund';

const run = (manager, cadence, until) => reconcile(manager, [], { until, terms: termsWith({ cadence }) });
const areasOf = ({ notChecked = [] }) => notChecked.map(({ area }) => area);
const otherCost = opened({ positions: [{ security: 'AAA', quantity: '10000', cost: '70000.00', price: '10.00' }] });

test('securities that are due weekly are not checked until the week’s last trading day', async () => {
  const { reports } = await run([], { securities: 'weekly' }, '2025-04-07');
  // The market is shut on Friday 4 April, so that week ends on the Thursday.
  expect(reports.filter((report) => areasOf(report).length === 0).map(({ date }) => date.slice(5))).toEqual([
    '03-07',
    '03-14',
    '03-21',
    '03-28',
    '04-03',
  ]);
  expect(areasOf(reports[0])).toEqual(['position', 'instrument', 'corporate-action']);
});

test('cash that is due monthly is checked on the month’s last trading day', async () => {
  const { reports } = await run([], { cash: 'monthly' }, '2025-06-03');
  // 31 May is a Saturday.
  expect(reports.filter((report) => areasOf(report).length === 0).map(({ date }) => date)).toEqual([
    '2025-03-31',
    '2025-04-30',
    '2025-05-30',
  ]);
});

test('a difference that leaves the NAV alone is shown, opens when its area is due, and then stays open', async () => {
  const { reports } = await run([otherCost], { securities: 'weekly' }, MON2);
  expect(reports.map(({ breaks, deferred = [] }) => [breaks.map(nameOf), deferred.map(nameOf)])).toEqual([
    ...Array(3).fill([[], ['position AAA']]),
    ...Array(2).fill([['position AAA'], []]),
  ]);
  const friday = reports.find(({ date }) => date === FRI);
  expect(friday.breaks[0]).toMatchObject({ id: reports[0].deferred[0].id, firstSeen: '2025-03-04' });
});

test('a difference that moves the NAV never waits', async () => {
  const { last } = await run([priced({ AAA: '10.01' })], { securities: 'weekly' });
  expect([last.outcome, last.breaks[0].area, last.deferred]).toEqual(['manager-prevailed', 'position', undefined]);
});

test('a trade that waits takes what follows from it along, until the price moves', async () => {
  const { reports } = await reconcile(
    [buy('T', 1000), priced({ AAA: '10.50' }, { date: '2025-03-05' })],
    [priced({ AAA: '10.50' }, { date: '2025-03-05' })],
    { until: '2025-03-05', terms: termsWith({ cadence: { trades: 'weekly' } }) },
  );
  expect(reports[0].breaks).toEqual([]);
  expect(reports[0].deferred.map(nameOf)).toEqual(['T / -', 'position AAA', 'account 1102', 'account 3003']);
  expect(reports[1].deferred).toBeUndefined();
  expect(reports[1].bridge).toMatchObject({ difference: '500.00', unexplained: '0.00' });
});
