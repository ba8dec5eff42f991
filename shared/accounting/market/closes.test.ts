import { bond, bought, defined, ledgerOf, openedInCash, pocketed } from '../../../test/core/instrument-events';
import { FRI, opened, priced, THU, TUE, termsWith, WED } from '../../../test/core/small-fund';
import { valuedPositions } from '../ledger/views';

// The fund holds 10,000 AAA at 10.00, so 1.00 on the price is 10,000.00.
const from = (source, price, more = {}) => priced({ AAA: price }, { source, ...more });
const MARKET = { fund: undefined };

test.each([
  ["a close beats a technique's price of the same day", [from('close', '11'), from('technique', '12')], '10000.00'],
  ['a price with no source counts as the best', [from(undefined, '11'), from('technique', '12')], '10000.00'],
  [
    "the fund's own beats a better source for all funds",
    [from('technique', '12'), from('close', '11', MARKET)],
    '20000.00',
  ],
  ['a later price beats a better source', [from('close', '11'), from('technique', '12', { date: WED })], '20000.00'],
  ['a source that is not for the kind is ignored', [from('close', '11'), from('nav', '12', { date: WED })], '10000.00'],
])('%s', async (_, prices, profit) => {
  expect((await ledgerOf([defined('AAA', 'share'), ...prices], WED))[WED].profit).toBe(profit);
});

test("a value records its price's source, date and event", async () => {
  const book = await ledgerOf([from('technique', '9.5', { id: 'model' })], WED);
  expect(valuedPositions(book[WED].day.state, termsWith())).toMatchObject([
    { marketValue: '95000.00', close: { price: '9.50', source: 'technique', date: TUE, event: 'model' } },
  ]);
});

test.each([
  [{}, '101000.00'],
  [{ bonds: 'close' }, '102000.00'],
])('under the terms %j a bond stands at %s', async (valuation, marketValue) => {
  const prices = [priced({ BOND: '101' }, { source: 'third-party' }), priced({ BOND: '102' }, { source: 'close' })];
  const book = await ledgerOf([bond(), bought('BOND', 1000, '100'), ...prices], TUE, { valuation });
  expect(book[TUE].held.BOND.marketValue).toBe(marketValue);
});

test.each([
  [{}, ['missing-price BOND 100000.00']],
  [{ unlisted: true }, []],
])('a bond %j with no price stands at cost, with the flags %j', async (fields, flags) => {
  const book = await ledgerOf([openedInCash(), bond(fields), bought('BOND', 1000, '100')], TUE);
  expect(book[TUE]).toMatchObject({ held: { BOND: { marketValue: '100000.00' } }, flags });
});

test.each([
  ['own-market', '10000.00'],
  ['main-market', '20000.00'],
])('a second listing valued at its %s gains %s', async (dualListed, profit) => {
  const events = [defined('AAA', 'share', { mainListing: 'MAIN' }), priced({ AAA: '11', MAIN: '12' })];
  expect((await ledgerOf(events, TUE, { valuation: { dualListed } }))[TUE].profit).toBe(profit);
});

describe('an agreed price', () => {
  const closes = [TUE, WED, THU].map((date) => from('close', '11', { date }));
  const profits = async (...events) =>
    Object.values(await ledgerOf([...closes, ...events], THU)).map(({ profit }) => profit);

  test('holds for its day, and is flagged', async () => {
    const book = await ledgerOf([closes[0], from('agreed', '9', { id: 'deal' })], WED);
    expect(book[TUE]).toMatchObject({ profit: '-10000.00', flags: ['agreed-price AAA deal'] });
    expect(book[WED]).toMatchObject({ profit: '10000.00', flags: [`stale-price AAA ${TUE}`] });
  });

  test('or through its last day, over newer closes', async () => {
    expect(await profits(from('agreed', '9', { until: WED }))).toEqual(['-10000.00', '-10000.00', '10000.00']);
  });

  test('is ended by a later one', async () => {
    const agreed = [from('agreed', '9', { until: FRI }), from('agreed', '8', { date: WED })];
    expect(await profits(...agreed)).toEqual(['-10000.00', '-20000.00', '10000.00']);
  });

  test('outlasts a valuation table', async () => {
    const table = opened({ type: 'day.stated', date: WED });
    expect(await profits(from('agreed', '9', { until: THU }), table)).toEqual(['-10000.00', '0.00', '-10000.00']);
  });
});

describe('the suspension threshold', () => {
  // AAA is exactly a tenth of the fund.
  const flagged = async (suspendAt, ...events) =>
    (await ledgerOf(events, TUE, { valuation: { suspendAt } }))[TUE].flags.filter((flag) => flag.startsWith('susp'));

  test('is reached by holdings with no price of the day', async () => {
    expect([await flagged('0.1'), await flagged('0.1001')]).toEqual([['suspension-threshold F1 100000.00'], []]);
  });

  test("does not count what has a technique's price, or is set aside", async () => {
    expect([await flagged('0.05', from('technique', '10')), await flagged('0.05', pocketed('P'))]).toEqual([[], []]);
  });
});
