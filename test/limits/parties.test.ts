import { parseLists } from '../../services/cli/replay/parse-lists';
import { GATHER_MS } from '../../services/reconciler/core/alerts/conditions';
import { cancelled } from '../core/small-fund';
import { long } from '../jest/long';
import { defined, holding, limitOf, traded } from './portfolios';
import { DAY, startWatch } from './watched-fund';

let watch;
beforeEach(async () => {
  watch = await startWatch();
});
afterEach(() => watch.stop());

const list = (name, effectiveFrom, names) => watch.approve({ kind: 'list', list: name, effectiveFrom, names });
const whatIf = (trades, more = {}) => watch.manager.post('/v1/funds/F1/what-if', { trades, ...more });
const buying = (security, quantity, more = {}) => ({
  security,
  side: 'buy',
  quantity: String(quantity),
  price: '1',
  ...more,
});

test("a counterparty is judged by the list of the trade's date, and a list needs the custodian", async () => {
  await watch.takeOn(
    { limits: [limitOf('theme-equity', 'counterparty')] },
    holding([['B', 100, 'bond', { market: 'CIBM' }]]),
  );
  await watch.close(DAY[0], traded('B', 5, { counterparty: 'Old Bank', settleDate: DAY[2] }));
  expect(await watch.result()).toMatchObject({ verdict: 'not-evaluated', missing: [{ what: 'list' }] });

  const change = { kind: 'list', list: 'counterparties', effectiveFrom: DAY[0], names: ['old bank'], reason: 'First' };
  const { id } = await watch.custodian.post('/v1/funds/F1/approvals', change);
  expect((await watch.manager.call('POST', `/v1/approvals/${id}/approve`, {})).status).toBe(403);
  expect((await watch.result()).verdict).toBe('not-evaluated');
  await watch.admin.post(`/v1/approvals/${id}/approve`, {});
  await list('counterparties', DAY[1], ['New Bank']);
  expect((await watch.result()).verdict).toBe('pass');
  expect(watch.heard()).toEqual(['firing warning limit-not-evaluated', 'resolved warning limit-not-evaluated']);

  const tried = async (date) => (await whatIf([buying('B', 5, { counterparty: 'Old Bank', date })])).verdict;
  expect([await tried(DAY[0]), await tried(DAY[1])]).toEqual(['pass', 'breach']);
  await watch.close(DAY[1], traded('B', 5, { counterparty: 'Old Bank' }));
  await watch.close(DAY[2]);
  expect(await watch.breaches()).toMatchObject([
    { since: DAY[1], status: 'reportable', finding: { fault: { code: 'not-listed', value: 'Old Bank' } } },
  ]);
});

long('a deposit needs a listed bank, a related party needs consent, and some countries have a cap', async () => {
  const limits = [
    limitOf('theme-equity', 'deposit-bank'),
    limitOf('theme-equity', 'related-party'),
    limitOf('overseas-bond', 'one-other-market'),
  ];
  const bonds = [
    ['X', 20000, 'bond', { country: 'XX' }],
    ['U', 500000, 'bond', { country: 'US' }],
  ];
  await watch.takeOn({ limits }, [defined('D2', 'deposit'), ...holding([['D1', 100, 'deposit'], ...bonds])]);
  await list('deposit-banks', DAY[0], ['D2 Ltd']);
  await list('related-parties', DAY[0], ['U Ltd']);
  await list('memorandum-countries', DAY[0], ['US']);
  const breached = async (trade) =>
    (await whatIf([trade])).limits.map(({ limit, effect }) => `${limit} ${effect}`).join();

  expect(await breached(buying('D2', 5))).toBe('');
  expect(await breached(buying('D1', 5))).toBe('deposit-bank breaches');
  expect(await breached(buying('D1', 100, { side: 'sell' }))).toBe('');
  expect(await breached(buying('X', 10000))).toBe('');
  expect(await breached(buying('X', 10000.01))).toBe('one-other-market breaches');
  expect(await breached(buying('U', 5))).toBe('related-party breaches');
  await watch.approve({ kind: 'consent', party: 'U Ltd', from: DAY[0], until: DAY[1] });
  expect(await breached(buying('U', 5, { date: DAY[1] }))).toBe('');
  expect(await breached(buying('U', 5, { date: DAY[2] }))).toBe('related-party breaches');

  const saved = parseLists(Buffer.from(JSON.stringify(await watch.admin.get('/v1/funds/F1/lists'))));
  expect([saved.has('related-parties', 'U Ltd', DAY[0]), saved.consents('U Ltd', 'U', DAY[1])]).toEqual([true, true]);
});

long(
  'the what-if tells a new breach from a worse one and from a doubt, looks past settlement, and stores nothing',
  async () => {
    const limits = [
      limitOf('floating-fee', 'one-issuer'),
      limitOf('floating-fee', 'cash-floor'),
      limitOf('floating-fee', 'offer-bids'),
    ];
    await watch.takeOn(
      { limits },
      holding([
        ['A', 110000],
        ['B', 90000],
        ['G', 700000, 'bond', { tags: ['government'] }],
      ]),
    );
    await watch.close(DAY[0]);
    const records = (await watch.admin.all('/v1/audit')).length;

    expect(await whatIf([buying('B', 10000)])).toMatchObject({
      asOf: DAY[0],
      verdict: 'pass',
      limits: [],
      manual: [{ limit: 'offer-bids' }],
    });
    expect((await whatIf([buying('A', 1, { side: 'sell', fees: '5' })])).verdict).toBe('pass');
    expect((await whatIf([buying('A', 1)])).limits).toMatchObject([
      { effect: 'worsens', before: [{ ratio: '0.110000' }] },
    ]);
    expect((await whatIf([buying('B', 10000), buying('B', 1)])).limits).toMatchObject([
      { effect: 'breaches', findings: [{ subject: 'B Ltd', headroom: '-1.00' }] },
    ]);
    expect((await whatIf([buying('G', 50000)])).verdict).toBe('pass');
    expect((await whatIf([buying('G', 50001)])).limits).toMatchObject([{ limit: 'cash-floor', onceSettled: true }]);
    expect(await whatIf([buying('N', 5)])).toMatchObject({
      verdict: 'not-evaluated',
      limits: [{ missing: [{ of: 'N' }] }],
    });
    const share = { security: 'N', kind: 'share', currency: 'CNY', issuer: 'N Ltd', tags: [] };
    expect((await whatIf([buying('N', 5)], { instruments: [share] })).verdict).toBe('pass');
    await expect(whatIf([buying('N', 5)], { instruments: [{ ...share, kind: 'bond' }] })).rejects.toThrow(
      'instruments[0].interestRate is missing',
    );
    await expect(whatIf([buying('N', 5)], { instruments: [{ ...share, currency: 'USD' }] })).rejects.toThrow(
      /400.*exchange rate for USD/,
    );
    expect(await watch.admin.all('/v1/audit')).toHaveLength(records);
  },
);

describe("across a manager's funds", () => {
  const SHARE = { issuer: 'X', issueSize: '10000', floatSize: '4000' };
  const join = (fund, quantity, terms = {}, security = 'A') =>
    watch.takeOn({ fund, manager: 'M', limits: [], ...terms }, holding([[security, quantity, 'share', SHARE]]));

  test('10% of an issue passes and one share more does not, whichever fund closes or restates last', async () => {
    await join('F1', 600, { limits: [limitOf('theme-equity', 'manager-security')] });
    await join('F2', 400);
    await join('OTHER', 5000, { manager: 'N' });
    await watch.close(DAY[0]);
    expect(await watch.result()).toMatchObject({
      verdict: 'not-evaluated',
      missing: [{ what: 'other-closes', of: '1' }],
    });
    await watch.close(DAY[0], [], { fund: 'F2' });
    expect(await watch.result()).toMatchObject({
      verdict: 'pass',
      findings: [{ amount: '1000', others: '400', headroom: '0' }],
    });
    expect(watch.heard()).toEqual([]);

    const [late] = traded('A', 1);
    await watch.send([late], { fund: 'F2' });
    expect(await watch.breaches()).toMatchObject([{ fund: 'F1', cause: 'passive', finding: { headroom: '-1' } }]);
    expect(JSON.stringify(await watch.admin.get('/v1/funds/F1/limits'))).not.toContain('F2');
    await watch.send([cancelled(late.id)], { fund: 'F2' });
    expect(await watch.breaches()).toEqual([]);
    expect((await whatIf([buying('A', 1)])).limits).toMatchObject([{ effect: 'breaches' }]);
  });

  long("the others' shares add up, however their books spell the issuer", async () => {
    await join('F1', 600, { limits: [limitOf('floating-fee', 'manager-shares')] });
    const spelt = holding([['A', 200, 'share', { ...SHARE, issuer: 'X Group' }]]);
    await watch.takeOn({ fund: 'F2', manager: 'M', limits: [] }, spelt);
    await join('F3', 201);
    for (const fund of ['F3', 'F2', 'F1']) await watch.close(DAY[0], [], { fund });
    expect(await watch.result()).toMatchObject({ verdict: 'breach', findings: [{ amount: '1001', others: '401' }] });
  });

  long("the float counts a company's A and H shares, in the kinds of fund that each limit names", async () => {
    await join('F1', 700, {
      limits: [limitOf('floating-fee', 'open-funds-float'), limitOf('floating-fee', 'portfolios-float')],
    });
    await join('F2', 500, {}, 'H');
    await join('SHUT', 1201, { supervision: { vehicle: 'periodic-open', openPeriods: [] } });
    await join('INDEX', 3000, { supervision: { indexFund: true } });
    for (const fund of ['F1', 'F2', 'SHUT']) await watch.close(DAY[0], [], { fund });
    await watch.service.advance(GATHER_MS);
    expect((await watch.admin.get('/v1/funds/F1/limits')).results).toMatchObject([
      { verdict: 'pass', findings: [{ amount: '1200', base: '8000', headroom: '0' }] },
      { verdict: 'breach', findings: [{ amount: '2401', base: '8000', headroom: '-1' }] },
    ]);
  });
});
