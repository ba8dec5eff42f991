import { declared, proposed } from '../core/instrument-events';
import { cancelled, closed, opened, priced, THU, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { withOperators } from './operators';

const rig = withOperators();
const BOTH = ['manager', 'custodian'];

// 800,000 units are worth 1,000,000: a profit of 200,000, of which the 20,000 gain on AAA is not realised.
const profitable = () => opened({ classes: [{ class: 'A', units: '800000.00', netAssets: '1000000.00' }] });
const load = (events, options = {}) => rig.load([profitable(), ...events], [profitable(), ...events], options);
const latest = async (fund) => (await fund.get('/distributions')).items[0];
const review = async (fund, verdict, note?) =>
  rig.custodian.call('POST', `${fund.url}/distributions/reviews`, {
    digest: (await latest(fund)).digest,
    verdict,
    note,
  });

long('a plan is checked against distributable profit and signed, which covers the distribution', async () => {
  const fund = await load([proposed('PLAN', '0.20')]);
  const profit = { undistributed: '200000.00', realised: '180000.00', distributable: '180000.00', perUnit: '0.2250' };
  expect(await fund.get('/distributions')).toMatchObject({
    profit: BOTH.map((book) => ({ book, ...profit })),
    items: [{ status: 'to-review', books: BOTH, faults: [], profit: [profit, profit] }],
  });
  expect(await fund.alerts()).toEqual(['distribution-to-review']);
  await review(fund, 'signed');
  await fund.send(BOTH, [declared('D', '0.20', '160000.00', { date: WED }), closed(WED)]);
  expect([await latest(fund), await fund.alerts()]).toMatchObject([{ status: 'signed', plan: 'PLAN' }, []]);

  // The plan is used up.
  await fund.send(BOTH, [declared('D2', '0.01', '8000.00', { date: THU }), closed(THU)]);
  expect([await latest(fund), await fund.alerts()]).toMatchObject([
    { status: 'unreviewed' },
    ['distribution-unreviewed'],
  ]);
});

test('a plan that fails its check, or that one book lacks, cannot be signed', async () => {
  const over = await load([proposed('PLAN', '0.23')]);
  expect((await review(over, 'signed')).body.detail).toMatch(/more than the distributable profit, 180000.00/);
  expect((await review(over, 'dissented')).status).toBe(400);
  expect((await review(over, 'dissented', 'Too much.')).body.items[0].review).toMatchObject({ by: 'custodian-desk' });
  await over.send(BOTH, [declared('D', '0.20', '160000.00', { date: WED }), closed(WED)]);
  expect(await over.alerts()).toEqual(['distribution-unreviewed']);

  const lone = await rig.load([profitable(), proposed('PLAN', '0.10')], [profitable()]);
  expect((await review(lone, 'signed')).body.code).toBe('books-differ');
});

long('a signature does not outlast a restatement that fails the check, and a cancelled plan is gone', async () => {
  const plan = proposed('PLAN', '0.20');
  const fund = await load([plan]);
  await review(fund, 'signed');
  await fund.send(BOTH, [priced({ AAA: '5' })]);
  expect(await latest(fund)).toMatchObject({
    status: 'to-review',
    faults: expect.arrayContaining([expect.anything()]),
  });
  await fund.send(BOTH, [cancelled(plan.id)]);
  expect([await latest(fund), await fund.alerts()]).toEqual([undefined, ['nav-restated']]);
});

long('on-call is told when a closed period is ending with profit and no distribution', async () => {
  const supervision = { inception: '2024-09-10', openPeriods: [{ from: '2025-03-10', until: '2025-03-14' }] };
  const terms = {
    distributions: { eachClosedPeriod: true },
    supervision: { vehicle: 'periodic-open', ...supervision },
  };
  const [fund, atPar] = [await load([], { terms }), await rig.load([], [], { terms })];
  expect([await fund.alerts(), await atPar.alerts()]).toEqual([['distribution-due'], []]);
  await fund.send(BOTH, [declared('D', '0.20', '160000.00', { date: WED }), closed(WED)]);
  await review(fund, 'signed');
  expect([(await fund.get(`/distributions?date=${TUE}`)).closedPeriods, await fund.alerts()]).toEqual([
    [{ from: '2024-09-10', until: '2025-03-09', lacking: [], partly: true }],
    [],
  ]);
});
