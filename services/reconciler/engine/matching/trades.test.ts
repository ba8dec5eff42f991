import { buy, nameOf, pairings, reconcile, sell, THU, TUE, WED } from '../../../../test/core/small-fund';

const fill = (ref, quantity, orderRef) => buy(ref, quantity, '10.00', { orderRef });
const late = { date: WED };

test.each([
  ['equal refs that agree', [buy('T1', 100)], [buy('T1', '100.0', '10')], ['ref: T1 / T1']],
  ['records that share a ref count as one', [buy('T1', 300)], [buy('T1', 100), buy('T1', 200)], ['ref: T1 / T1']],
  [
    'equal refs that disagree, though a look-alike waits',
    [buy('T1', 100)],
    [buy('T1', 200), buy('U1', 100)],
    ['break: T1 / T1', 'break: - / U1'],
  ],
  [
    'a ref used again on a later day',
    [buy('T1', 100), buy('T1', 200, '10', late)],
    [buy('T1', 200, '10', late)],
    ['ref: T1 / T1', 'break: T1 / -'],
  ],
  [
    'ties pair in ref order',
    [buy('M2', 100), buy('M10', 100)],
    [buy('C1', 100)],
    ['one-to-one: M10 / C1', 'break: M2 / -'],
  ],
  [
    'ref order is by code point',
    [buy('𠀀', 100), buy('Ｍ', 100)],
    [buy('C1', 100)],
    ['one-to-one: Ｍ / C1', 'break: 𠀀 / -'],
  ],
  [
    'an order is tried before a run',
    [buy('M1', 300)],
    [fill('C1', 100, 'O1'), fill('C2', 200), fill('C3', 200, 'O1')],
    ['order: M1 / C1 C3', 'break: - / C2'],
  ],
  ['a run', [buy('M1', 500)], [buy('C1', 100), buy('C2', 200), buy('C3', 300)], ['run: M1 / C2 C3', 'break: - / C1']],
  ['a run at the manager', [buy('M1', 100), buy('M2', 200)], [buy('C1', 300)], ['run: M1 M2 / C1']],
  [
    'a run among those left',
    [buy('M1', 400), buy('M2', 200)],
    [buy('C1', 100), buy('C2', 200), buy('C3', 300)],
    ['one-to-one: M2 / C2', 'run: M1 / C1 C3'],
  ],
  [
    'a group that is no run only suggests',
    [buy('M1', 400)],
    [buy('C1', 100), buy('C2', 200), buy('C3', 300)],
    ['suggested: M1 / C1 C2 C3'],
  ],
  [
    'a run whose fees differ',
    [buy('M1', 300, '10', { fees: '0.01' })],
    [buy('C1', 100), buy('C2', 200)],
    ['suggested: M1 / C1 C2'],
  ],
  ['other settle dates', [buy('M1', 100)], [buy('C1', 100, '10', { settleDate: THU })], ['suggested: M1 / C1']],
  ['other sides', [buy('M1', 100)], [sell('C1', 100)], ['break: - / C1', 'break: M1 / -']],
  ['other dates', [buy('M1', 100)], [buy('C1', 100, '10', late)], ['break: M1 / -', 'break: - / C1']],
  [
    'what is left has another turn when a late ref takes one of it away',
    [buy('M1', 100), buy('M2', 400), buy('T1', 70)],
    [buy('C1', 200), buy('C2', 300), buy('T1', 70, '10', late)],
    ['totals: M1 M2 / C1 C2', 'break: T1 / T1'],
  ],
])('%s', async (_name, manager, custodian, expected) => {
  expect(await pairings(manager, custodian, { until: WED })).toEqual(expected);
});

test('what is left matches as a whole if its sums agree, and is listed for review', async () => {
  const { last } = await reconcile([buy('M1', 100), buy('M2', 400)], [buy('C1', 200), buy('C2', 300)]);
  expect([last.outcome, last.review.map(nameOf)]).toEqual(['agreed', ['M1 M2 / C1 C2']]);
  expect(last.matched).toEqual([{ area: 'trade', pass: 'totals', count: 1 }]);
});

test("a break says what differs, with both sides' values", async () => {
  const { last } = await reconcile([buy('T1', 100, '10', { fees: '5' })], [buy('T1', 100, '10', { fees: '6' })]);
  expect(last.breaks[0]).toMatchObject({
    summary: 'Trade in AAA: fees are 5.00 at the manager and 6.00 at the custodian.',
    differences: [{ field: 'fees', manager: '5.00', custodian: '6.00' }],
  });
});

test('a break keeps its id and first day when a counterpart that disagrees joins it', async () => {
  const { reports } = await reconcile([buy('T1', 100)], [buy('T1', 100, '10', late)], { until: THU });
  const seen = reports.map(({ breaks: [item] }) => [nameOf(item), item.id, item.firstSeen]);
  const { id } = reports[0].breaks[0];
  expect(seen).toEqual(['T1 / -', 'T1 / T1', 'T1 / T1'].map((name) => [name, id, TUE]));
});
