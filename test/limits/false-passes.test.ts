import { Lists } from '../../services/reconciler/duties/limits/rules/model/lists';
import { tryTrades } from '../../services/reconciler/duties/limits/rules/what-if/try-trades';
import { rulesFor } from '../core/run-books';
import { event, keepBook, THU, TUE, termsWith, WED } from '../core/small-fund';
import { defined, holding, limitOf, traded, watched } from './portfolios';

const [FLEXIBLE, FLOATING, THEME, OVERSEAS] = ['flexible-mixed', 'floating-fee', 'theme-equity', 'overseas-bond'];
const alone = (preset, id) => ({ ...limitOf(preset, id), across: 'fund' });
const resultOf = async (limit, events, options = {}) => (await watched(limit, events, options)).result;

describe('tags', () => {
  const illiquid = limitOf(THEME, 'illiquid');

  test('are missing where there is no field, and none where it is empty', async () => {
    expect(await resultOf(illiquid, holding([['A', 200000, 'share', { tags: undefined }]]))).toMatchObject({
      verdict: 'not-evaluated',
      missing: [{ what: 'tags', of: 'A' }],
    });
    expect((await resultOf(illiquid, holding([['A', 200000, 'share', { tags: [] }]]))).verdict).toBe('pass');
  });

  test("of a listed share hold for its locked line, beside the line's own", async () => {
    const locked = { pricedAs: 'H', lockedUntil: '2026-01-05', tags: ['illiquid'] };
    const events = holding([
      ['A', 100],
      ['H', 100, 'share', { tags: ['stock-connect'] }],
      ['L', 1, 'share', locked],
    ]);
    expect((await resultOf(limitOf(FLOATING, 'stock-connect'), events)).verdict).toBe('breach');
  });

  test('keep a certificate of deposit out of the bond floor', async () => {
    const terms = { supervision: { vehicle: 'periodic-open', openPeriods: [] } };
    const events = holding([['CD', 900000, 'bond', { tags: ['money-market'] }]]);
    expect((await resultOf(limitOf(OVERSEAS, 'bonds'), events, { terms })).verdict).toBe('breach');
  });
});

describe('a share of an issue', () => {
  const SIZE = { issuer: 'X', originator: 'X', issueSize: '1000' };

  test('is not thinned by an issue that has matured', async () => {
    const repaid = defined('OLD', 'abs', { ...SIZE, interestFrom: '2024-02-03', maturity: '2025-02-03' });
    const events = [repaid, ...holding([['S', 101, 'abs', SIZE]])];
    expect((await resultOf(alone(FLEXIBLE, 'manager-originator'), events)).verdict).toBe('breach');
  });

  test.each(['manager-shares', 'manager-security'])('takes two listings as one issue in %s', async (id) => {
    const events = holding([
      ['A', 60, 'share', SIZE],
      ['B', 41, 'share', { ...SIZE, mainListing: 'A' }],
    ]);
    const { findings } = await resultOf(alone(id === 'manager-shares' ? FLOATING : THEME, id), events);
    expect(findings).toMatchObject([{ state: 'outside', amount: '101', base: '1000' }]);
  });

  test('is not thinned by an issue that may not belong in its base', async () => {
    const events = [defined('P', 'share', { ...SIZE, tags: undefined }), ...holding([['A', 150, 'share', SIZE]])];
    expect(await resultOf(alone(OVERSEAS, 'manager-votes'), events)).toMatchObject({
      verdict: 'not-evaluated',
      missing: [{ what: 'tags', of: 'P' }],
    });
  });

  test("must stay under the overseas fund's tenth of the votes", async () => {
    const verdictAt = async (quantity) =>
      (await resultOf(alone(OVERSEAS, 'manager-votes'), holding([['A', quantity, 'share', SIZE]]))).verdict;
    expect([await verdictAt(99), await verdictAt(100)]).toEqual(['pass', 'breach']);
  });

  test('counts what is in a side pocket, which a ratio does not', async () => {
    const pocket = event('pocket.opened', { ref: 'P', pocket: 'P1', security: 'S' });
    const events = [...holding([['S', 300000, 'abs', SIZE]]), pocket];
    const { days } = await watched([limitOf(FLEXIBLE, 'abs-tranche'), limitOf(FLEXIBLE, 'abs')], events);
    expect(days[0].results.map(({ verdict }) => verdict)).toEqual(['breach', 'pass']);
  });
});

describe('the what-if', () => {
  const lists = new Lists({
    versions: [{ list: 'related-parties', effectiveFrom: TUE, names: ['Parent'] }],
    consents: [],
  });

  async function tried(limits, events, trade) {
    const terms = termsWith({ limits });
    const rules = rulesFor(terms);
    const { state } = await keepBook(events, { terms });
    const trades = [{ side: 'buy', price: '1', ...trade }];
    const inputs = { terms: rules.terms.latest, valuationDays: rules.valuationDays, lists, otherFunds: [] };
    const answer = tryTrades({ state, date: WED, turnover: [], trades, instruments: [] }, inputs, rules);
    return answer.limits.map(({ limit, effect, onceSettled }) => `${limit} ${effect}${onceSettled ? ' later' : ''}`);
  }

  test.each([
    ['illiquid', 'share', { tags: undefined }],
    ['abs-rating', 'abs', {}],
  ])('does not clear more of a holding that %s cannot judge', async (id, kind, data) => {
    const events = holding([['A', 5, kind, data]]);
    expect(await tried([limitOf(THEME, id)], events, { security: 'A', quantity: '500000' })).toEqual([
      `${id} not-evaluated`,
    ]);
  });

  test('does not clear an interbank deal with an unnamed party of being related', async () => {
    const [limits, events] = [[limitOf(THEME, 'related-party')], holding([['B', 5, 'bond', { market: 'CIBM' }]])];
    const trade = { security: 'B', quantity: '5' };
    expect(await tried(limits, events, trade)).toEqual(['related-party not-evaluated']);
    expect(await tried(limits, events, { ...trade, counterparty: 'Stranger' })).toEqual([]);
  });

  const CASH = [limitOf(THEME, 'leverage'), limitOf(THEME, 'cash-floor')];

  test('pays for a deposit at once, and for a share later unless it is told otherwise', async () => {
    const events = [defined('D', 'deposit'), ...holding([['A', 5]])];
    expect(await tried(CASH, events, { security: 'D', quantity: '450000' })).toEqual([]);
    expect(await tried(CASH, events, { security: 'D', quantity: '960000' })).toEqual(['cash-floor breaches']);
    const shares = { security: 'A', quantity: '450000' };
    expect(await tried(CASH, events, shares)).toEqual(['leverage breaches']);
    expect(await tried(CASH, events, { ...shares, settleDate: WED })).toEqual([]);
  });

  test('works on the day that a future runs out', async () => {
    const events = holding([
      ['A', 5],
      ['IF', 5, 'index-future', { maturity: WED }],
    ]);
    expect(await tried(CASH, events, { security: 'A', quantity: '450000' })).toEqual(['leverage breaches']);
  });

  test('does not set a buy against a sale that will have been settled by then', async () => {
    const sold = (settleDate) => [...holding([['A', 900000]]), ...traded('A', -800000, { settleDate })];
    const trade = { security: 'A', quantity: '450000' };
    expect(await tried(CASH, sold(WED), trade)).toEqual(['leverage breaches']);
    expect(await tried(CASH, sold(THU), trade)).toEqual([]);
  });
});
