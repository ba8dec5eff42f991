import { explainReference } from '../../../../../contracts/wording/report-doubts';
import { defined, future, loan, option } from '../../../../../test/core/instrument-events';
import { buy, confirmed, event, MON, reconcile, THU } from '../../../../../test/core/small-fund';
import { renderReports } from '../../../../cli/io/report-text';

const dealt = (security, quantity, price) => buy(security, quantity, price, { security });
const listed = ({ referenceReview = [] }) =>
  referenceReview.flatMap(({ keys, differences }) =>
    differences.map(({ field, manager, custodian }) => `${keys} ${field}: ${manager} / ${custodian}`),
  );
const share = (more) => defined('AAA', 'share', more);

test.each([
  ['issuer', (issuer) => [loan('deposit', { issuer }), dealt('LOAN', 100000, '1')], 'ICBC', 'CCB'],
  ['optionType', (optionType) => [option({ optionType }), dealt('OPT', 1, '5')], 'call', 'put'],
  ['marginRate', (marginRate) => [future({ marginRate }), dealt('IF', 1, '100')], '0.12', '0.15'],
  ...['name', 'market', 'country', 'rating', 'originator', 'mainListing'].map((field) => [
    field,
    (value) => [share({ [field]: value })],
    'X',
    'Y',
  ]),
  ...['issueSize', 'floatSize', 'collateralValue', 'delta'].map((field) => [
    field,
    (value) => [share({ [field]: value })],
    '1',
    '2',
  ]),
  ['ratedOn', (ratedOn) => [share({ ratedOn })], '2024-01-02', '2024-01-03'],
  ['tags', (tag) => [share({ tags: [tag] })], 'theme', 'illiquid'],
])('a difference in %s is listed with both values, and is no break', async (field, feed, manager, custodian) => {
  const { last } = await reconcile(feed(manager), feed(custodian));
  expect([last.outcome, last.breaks]).toEqual(['agreed', []]);
  expect(last.referenceReview).toMatchObject([{ area: 'instrument', differences: [{ field, manager, custodian }] }]);
});

test('other spellings, and securities that neither book uses, are not listed', async () => {
  const { last } = await reconcile(
    [share({ tags: ['a', 'b'], issueSize: '100.0', multiplier: '1' }), defined('BBB', 'share', { issuer: 'X' })],
    [share({ tags: ['b', 'a'], issueSize: '100' }), defined('BBB', 'share', { issuer: 'Y' })],
  );
  expect(last.referenceReview).toBeUndefined();
});

test('a security that one book alone defines is listed, on every day that it is held', async () => {
  const { reports, last } = await reconcile([share({ issuer: 'X' })], [], { until: THU });
  expect(reports.map(listed)).toEqual(Array(3).fill(['AAA definition: defined / null', 'AAA issuer: X / null']));
  expect(explainReference(last.referenceReview[0], 'zh')).toBe(
    '证券基础信息 AAA：基础信息管理人为 已定义，托管人为 无；发行人管理人为 X，托管人为 无。',
  );
  const text = renderReports([last]);
  expect(text).toContain('AGREED; reference data to review: 1');
  expect(text).toContain('issuer is X at the manager and none at the custodian');
});

test('what is a break is not listed again', async () => {
  const feed = (interestRate, issuer) => [loan('deposit', { interestRate, issuer }), dealt('LOAN', 100000, '1')];
  const { last } = await reconcile(feed('0.036', 'X'), feed('0.072', 'Y'));
  expect(last.breaks.find(({ area }) => area === 'instrument').differences).toMatchObject([{ field: 'interestRate' }]);
  expect(listed(last)).toEqual(['LOAN issuer: X / Y']);
});

test('a day that a valuation table stands for lists them too', async () => {
  const table = event('day.stated', {
    cash: [{ account: 'bank', balance: '900000.00' }],
    positions: [{ security: 'AAA', quantity: '10000', cost: '80000.00', price: '10.00' }],
    classes: [{ class: 'A', units: '1000000.00', netAssets: '1000000.00' }],
  });
  const { last } = await reconcile([share({ issuer: 'X' }), table], [share({ issuer: 'Y' })]);
  expect(listed(last)).toEqual(['AAA issuer: X / Y']);
});

test('matched trades that name other parties are listed together, however they were matched', async () => {
  const by = (broker, ref, quantity, more = {}) => buy(ref, quantity, '10.00', { broker, ...more });
  const { last } = await reconcile(
    [by('X', 'T1', 1), by('X', 'T2', 2), by('X', 'M3', 30), by('Z', 'T4', 4, { counterparty: 'P' })].concat(
      by('X', 'M5', 5, { security: 'BBB' }),
      by('X', 'M6', 6, { security: 'BBB' }),
    ),
    [by('Y', 'T1', 1), by('X', 'T2', 2), by('Y', 'C3', 10), by('Y', 'C4', 20), by('Z', 'T4', 4)].concat(
      by('Y', 'C5', 5, { security: 'BBB' }),
    ),
  );
  expect(last.referenceReview).toEqual([
    {
      area: 'trade',
      keys: ['AAA', 'BBB'],
      managerRefs: ['M3', 'M5', 'T1'],
      custodianRefs: ['C3', 'C4', 'C5', 'T1'],
      differences: [{ field: 'broker', manager: 'X', custodian: 'Y' }],
    },
    {
      area: 'trade',
      keys: ['AAA'],
      managerRefs: ['T4'],
      custodianRefs: ['T4'],
      differences: [{ field: 'counterparty', manager: 'P', custodian: null }],
    },
  ]);
});

test('matched confirmations with other dates of dealing or settlement are listed', async () => {
  const { last } = await reconcile(
    [confirmed('S', '100.00', { dealDate: MON })],
    [confirmed('S', '100.00', { settleDate: THU })],
  );
  expect(listed(last)).toEqual(['A settleDate: 2025-03-05 / 2025-03-06', `A dealDate: ${MON} / null`]);
});
