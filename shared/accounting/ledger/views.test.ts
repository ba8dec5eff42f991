import {
  bought,
  DOLLAR_ACCOUNT,
  defined,
  future,
  ledgerOf,
  openedInCash,
  option,
  rated,
  sold,
} from '../../../test/core/instrument-events';
import { confirmed, priced, THU, TUE, termsWith, WED } from '../../../test/core/small-fund';
import { ratesOf, totalsOf, valuedPositions, withCumulativeNav } from './views';

const stateOf = async (events, until = TUE, terms = {}) =>
  (await ledgerOf([openedInCash(), ...events], until, terms))[until].day.state;

test('a written option is a liability beside a bought one, and a future counts only for its unsettled gain', async () => {
  const state = await stateOf([
    option(),
    option({ security: 'PUT' }),
    future(),
    bought('OPT', 2, '30', { settleDate: WED }),
    sold('PUT', 5, '12', { settleDate: WED }),
    bought('IF', 1, '4000'),
    priced({ OPT: '40', PUT: '14', IF: '4010' }),
  ]);
  // The premiums cancel. Assets: 1,000,000 + 2 × 100 × 40 + 10 × 300. Liabilities: 5 × 100 × 14.
  expect(totalsOf(state)).toMatchObject({ totalAssets: '1011000.00', totalLiabilities: '7000.00' });
});

test('settlements in one currency are not set against those in another', async () => {
  const events = [
    defined('US', 'share', { currency: 'USD' }),
    option(),
    rated({ USD: '7' }),
    bought('US', 100, '10', { settleDate: WED }),
    sold('OPT', 1, '50', { settleDate: WED }),
  ];
  // Assets: 1,000,000 + shares of 7,000 + 5,000 due. Liabilities: 7,000 owed for the shares + the option, 5,000.
  expect(totalsOf(await stateOf(events, TUE, DOLLAR_ACCOUNT))).toMatchObject({
    totalAssets: '1012000.00',
    totalLiabilities: '12000.00',
  });
});

test('net registrar cash that the fund owes is a liability, beside subscriptions that are not yet due', async () => {
  const events = [
    confirmed('S1', '100', { settleDate: WED }),
    confirmed('R1', '400', { kind: 'redemption', settleDate: WED }),
    confirmed('S2', '50', { settleDate: THU }),
  ];
  expect(totalsOf(await stateOf(events, WED, { registrar: { netted: true } }))).toMatchObject({
    totalAssets: '1000050.00',
    totalLiabilities: '300.00',
  });
});

test("a locked line shows the listed share's price, and a cross its rate", async () => {
  const state = await stateOf([
    defined('LOCK', 'share', { pricedAs: 'AAA', lockedUntil: '2025-09-01', issuer: 'Issuer A' }),
    bought('LOCK', 100, '8'),
    priced({ AAA: '11' }, { source: 'close' }),
    rated({ USD: '7.2' }, { perUsd: { SGD: '1.25' } }),
  ]);
  expect(valuedPositions(state, termsWith())).toMatchObject([
    { close: { security: 'AAA', price: '11.00', source: 'close', date: TUE }, instrument: { issuer: 'Issuer A' } },
  ]);
  expect(ratesOf(state).map(({ rate }) => rate)).toEqual(['5.76', '7.20']);
  expect(withCumulativeNav({ ...state.classes[0], distributed: '0.0497' }).cumulativeNav).toBe('1.0500');
});
