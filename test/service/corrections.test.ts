import {
  announced,
  bond,
  bought,
  DOLLAR_ACCOUNT,
  declared,
  defined,
  expensed,
  future,
  pocketed,
  rated,
} from '../core/instrument-events';
import { cash, MON, opened, priced, settled, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { withOperators } from './operators';

const rig = withOperators();
const load = (manager, custodian) => rig.load(manager, custodian, { terms: DOLLAR_ACCOUNT, days: [TUE, WED] });

// Events of every fund reach the other tests' funds too, so they are about securities of their own.
const forAll = { fund: undefined };
const holding = (security, { price = '10.00', value = '100000.00', ...more } = {}) =>
  opened({
    positions: [{ security, quantity: '10000', cost: '80000.00', price, value }],
    classes: [{ class: 'A', units: '1000000.00', netAssets: `${900000 + Number(value)}.00` }],
    ...more,
  });
const inDollars = (rate) => [
  rated({ USD: String(rate), HKD: '0.9' }, { date: MON }),
  opened({
    cash: [{ account: 'usd', balance: '100000.00', value: `${rate}00000.00` }],
    positions: [],
    classes: [{ class: 'A', units: '1000000.00', netAssets: `${rate}00000.00` }],
  }),
];
const bondBought = (interestRate, paid, more = {}) => [
  bond({ interestRate, ...more }),
  bought(more.security ?? 'BOND', 1000, '100', { settleDate: WED }),
  settled('S', paid),
];
const locked = (...events) => [
  defined('LOCK', 'share', { pricedAs: 'LISTED', lockedUntil: '2025-09-01' }),
  bought('LOCK', 1000, '8'),
  ...events,
];
const dividend = (perShare, more = {}) => announced('cash-dividend', perShare, { payDate: WED, ...more });

const CASES = [
  [
    'instrument',
    'a coupon, with the cash that it put out',
    bondBought('0.0365', '-101850.00'),
    bondBought('0.073', '-103700.00'),
  ],
  [
    'instrument',
    'a definition of every fund',
    bondBought('0.0365', '-101850.00', { security: 'B2', ...forAll }),
    bondBought('0.073', '-103700.00', { security: 'B2', ...forAll }),
  ],
  [
    'instrument',
    'a coupon that the take-on rested on',
    [bond(), holding('BOND', { value: '118400.00' })],
    [bond({ interestRate: '0.073' }), holding('BOND', { value: '136800.00' })],
  ],
  [
    'instrument',
    'a missing definition',
    [future({ date: TUE }), bought('IF', 1, '400'), priced({ IF: '410' })],
    [bought('IF', 1, '400'), priced({ IF: '410' })],
  ],
  [
    'fx-rate',
    "one of a day's rates",
    [...inDollars(7), rated({ USD: '7.1', HKD: '0.91' })],
    [...inDollars(7), rated({ USD: '7.2', HKD: '0.91' })],
  ],
  ['fx-rate', 'a rate that the take-on rested on', inDollars(7), inDollars(8)],
  [
    'corporate-action',
    'a dividend of every fund, with its cash',
    ...['0.10', '0.20'].map((each) => [
      holding('DIV'),
      dividend(each, { security: 'DIV', ...forAll }),
      cash('K', `${each * 10000}.00`, { date: WED, purpose: 'dividend' }),
    ]),
  ],
  ['corporate-action', 'a missed dividend', [dividend('0.10')], []],
  ['expense', 'an expense', [expensed('E', '900.00', { until: WED })], [expensed('E', '300.00')]],
  ['distribution', 'a distribution', [declared('D', '0.01', '10000.00')], [declared('D', '0.02', '20000.00')]],
  ['side-pocket', 'a side pocket', [pocketed('P')], []],
  [
    'position',
    'a price from another source',
    [priced({ AAA: '11', BBB: '5' }, { source: 'close' })],
    [priced({ AAA: '12' }, { source: 'technique' })],
  ],
  ['position', 'an agreed price in one book', [priced({ AAA: '7' }, { source: 'agreed', until: WED })], []],
  ['position', 'the price of the listed line', locked(priced({ LISTED: '11' })), locked(priced({ LISTED: '12' }))],
  [
    'position',
    "a locked line's own price",
    locked(priced({ LISTED: '11' }), priced({ LOCK: '9' }, { source: 'technique' })),
    locked(priced({ LISTED: '11' })),
  ],
  [
    'position',
    'a take-on with interest',
    [bond(), holding('BOND', { value: '118400.00' })],
    [
      bond(),
      holding('BOND', {
        value: '118400.00',
        positions: [{ security: 'BOND', quantity: '10000', cost: '70000.00', price: '10', value: '118400.00' }],
      }),
    ],
  ],
];

long.each(CASES)('%s: either correction of %s ends the break, as previewed', async (area, _name, ...feeds) => {
  const fund = await load(...feeds);
  const root = (await fund.roots()).find((item) => item.area === area);
  const { items } = await rig.admin.get(`/v1/breaks/${root.id}/proposals`);
  expect(items.map(({ book, preview }) => [book, preview.waits, preview.days.map(({ outcome }) => outcome)])).toEqual([
    ['manager', undefined, ['agreed', 'agreed']],
    ['custodian', undefined, ['agreed', 'agreed']],
  ]);
  const { book, events, preview } = items[CASES.findIndex(([, name]) => name === _name) % 2];
  await fund.change(book, { kind: 'correction', book, events, break: root.id });
  expect((await rig.admin.get(`/v1/breaks/${root.id}`)).status).toBe('corrected');
  const report = await fund.report(WED);
  expect([report.breaks, report.classes[0][book]]).toEqual([[], preview.days[1].classes[0][book]]);
  expect(report.flags.filter(({ code }) => code === 'contradiction')).toEqual([]);
});

test("a corrected definition keeps the book's own description", async () => {
  const fund = await load(
    bondBought('0.0365', '-101850.00', { issuer: 'M' }),
    bondBought('0.073', '-103700.00', { tags: ['government'] }),
  );
  const { items } = await rig.admin.get(`/v1/breaks/${(await fund.roots())[0].id}/proposals`);
  expect(items.map(({ events: [{ interestRate, issuer, tags }] }) => [interestRate, issuer, tags])).toEqual([
    ['0.073', 'M', undefined],
    ['0.0365', undefined, ['government']],
  ]);
});

long('an action of every fund cannot be voided for one, and the answer says what to do', async () => {
  const action = dividend('0.10', { security: 'ONLY', ...forAll });
  const fund = await load([holding('ONLY'), action], [holding('ONLY')]);
  const [{ id }] = await fund.roots();
  const { items, unavailable } = await rig.admin.get(`/v1/breaks/${id}/proposals`);
  expect(items).toMatchObject([{ book: 'custodian', events: [{ type: 'action.announced', fund: fund.fund }] }]);
  expect(unavailable).toMatch(new RegExp(`${action.id}.*every fund.*manager.*feed must replace or cancel`));
});

test('a corporate action is offered its likely counterpart', async () => {
  const fund = await load(
    [dividend('0.10', { ref: 'M' })],
    [announced('bonus', '0.10', { ref: 'C' }), priced({ AAA: '10' })],
  );
  const { id } = (await fund.roots()).find(({ managerRefs }) => managerRefs.includes('M'));
  const { items } = await rig.admin.get(`/v1/breaks/${id}/suggestions`);
  expect(items).toMatchObject([{ agrees: false, records: { custodian: [{ ref: 'C' }] } }]);
});

test('a preview says on which day the book would wait, and for what', async () => {
  const { fund, url } = await load([], []);
  const events = [
    defined('SG', 'share', { fund, date: WED, currency: 'SGD' }),
    bought('SG', 1, '5', { fund, date: WED }),
  ];
  expect(await rig.admin.post(`${url}/previews`, { book: 'manager', events })).toEqual({
    days: [],
    waits: { code: 'rate', date: WED, reason: expect.stringContaining('no exchange rate for SGD') },
  });
});
