import { closed, priced } from '../core/small-fund';
import { long } from '../jest/long';
import { at } from '../service/harness';
import { codesOf, staffOf } from '../service/instructed-fund';
import { defined } from './portfolios';
import { DAY, ONE_SECURITY, startWatch } from './watched-fund';

let watch;
let staff;
let count = 0;
beforeAll(async () => {
  watch = await startWatch();
});
afterAll(() => watch.stop());

const HALF = { ...ONE_SECURITY, max: '0.5' };
const trade = (side, quantity, price, more = {}) => ({ security: 'AAA', side, quantity, price, ...more });

/** The small fund, with 900,000 in the bank and 10,000 AAA that closed at 10.00. */
async function fundWith(terms, events = []) {
  const fund = `F${++count}`;
  await watch.takeOn({ fund, limits: [HALF], ...terms });
  await watch.close(DAY[0], [priced({ AAA: '10.00' }), ...events], { fund });
  const whatIf = (...trades) => watch.manager.post(`/v1/funds/${fund}/what-if`, { trades });
  const outcome = async (...trades) => {
    const { verdict, concerns = [] } = await whatIf(...trades);
    return [verdict, ...concerns.map(({ code }) => code)].join(' ');
  };
  return { fund, whatIf, outcome };
}

test('a pass says what was checked, at which price, and the headroom', async () => {
  const { whatIf } = await fundWith({});
  // 11,000 at the close of 10.00, against net assets of 1,000,000 less the 500 paid over the close.
  expect(await whatIf(trade('buy', '1000', '10.50'))).toMatchObject({
    verdict: 'pass',
    date: DAY[1],
    concerns: [],
    trades: [{ price: '10.50', valuedAt: '10.00', closeOf: DAY[0], held: '10000', heldAfter: '11000' }],
    cash: [{ currency: 'CNY', before: '900000.00', after: '889500.00' }],
    checked: [
      {
        limit: 'one-security',
        verdict: 'pass',
        touched: true,
        findings: [{ subject: 'AAA', headroom: '389750.00' }],
        before: [{ headroom: '400000.00' }],
      },
    ],
  });
});

test.each([
  ['no limits', { limits: [] }, 'no-limits'],
  ['only manual ones', { limits: [{ id: 'eye', shape: 'manual' }] }, 'nothing-checked'],
  ['none that binds yet', { supervision: { inception: DAY[0] } }, 'nothing-checked'],
])('a fund with %s gets no all-clear', async (_, terms, code) => {
  expect(await (await fundWith(terms)).outcome(trade('buy', '1', '10'))).toBe(`not-evaluated ${code}`);
});

long('limits that do not bind yet, or that lack data, are named beside a pass', async () => {
  const byIssuer = { ...HALF, id: 'bonds', sum: [{ holdings: { kinds: ['bond'] } }], buildUp: false };
  const early = await fundWith({ limits: [ONE_SECURITY, byIssuer], supervision: { inception: DAY[0] } });
  expect(await early.outcome(trade('buy', '1', '10'))).toBe('pass outside-unbound');

  const tagged = { ...HALF, id: 'tagged', sum: [{ holdings: { tags: ['illiquid'] } }] };
  const blind = await fundWith({ limits: [HALF, tagged] }, [defined('BBB'), priced({ BBB: '1' })]);
  expect(await blind.outcome(trade('buy', '1', '1', { security: 'BBB' }))).toBe('pass not-evaluated');
});

long('a sale of more than is held, or of what is locked, and a purchase beyond the cash, cannot be made', async () => {
  const { outcome, whatIf } = await fundWith({ limits: [{ ...HALF, max: '1' }] });
  expect(await outcome(trade('sell', '10000', '10'))).toBe('pass');
  expect(await whatIf(trade('sell', '6000', '10'), trade('sell', '4001', '10'))).toMatchObject({
    verdict: 'breach',
    concerns: [{ code: 'oversale', message: 'It sells 1 more of AAA than the fund holds.' }],
  });
  expect(await outcome(trade('buy', '90000', '10'))).toBe('pass');
  expect((await whatIf(trade('buy', '90000', '10', { fees: '0.01' }))).concerns).toMatchObject([
    { code: 'cash-short', value: '0.01', weight: 'breach' },
  ]);
  const selling = (settleDate) => [trade('buy', '90001', '10'), trade('sell', '1', '10', { settleDate })];
  expect([await outcome(...selling(DAY[2])), await outcome(...selling(DAY[3]))]).toEqual(['pass', 'breach cash-short']);

  const locked = await fundWith({}, [defined('AAA', 'share', { lockedUntil: '2025-12-01' })]);
  expect(await locked.outcome(trade('sell', '1', '10'))).toBe('breach locked-sale');
});

long('a price of 0, one far from the close, and one that nothing bears out, clear no trade', async () => {
  const { outcome } = await fundWith({}, [defined('NEW')]);
  expect(await outcome(trade('buy', '1', '0'))).toBe('not-evaluated zero-price');
  expect(await outcome(trade('buy', '1', '10', { amount: '0' }))).toBe('not-evaluated amount-differs');
  expect([await outcome(trade('buy', '1', '11')), await outcome(trade('sell', '1', '9'))]).toEqual(['pass', 'pass']);
  expect(await outcome(trade('buy', '1', '11.01'))).toBe('not-evaluated far-price');
  expect(await outcome(trade('buy', '1', '1', { security: 'NEW' }))).toBe('not-evaluated no-price');
  expect(await outcome(trade('buy', '1', '1', { security: 'AAAA' }))).toBe('not-evaluated unknown-security');
});

long('an old price and an old book are named, and clear no trade once they are too old', async () => {
  const { outcome, fund } = await fundWith({});
  const buy = trade('buy', '1', '10');
  await watch.service.setClock(at(DAY[3], '09:00'));
  expect(await outcome(buy)).toBe('pass book-behind');
  for (const date of DAY.slice(1, 6)) await watch.close(date, [], { fund, sides: ['manager'] });
  expect(await outcome(buy)).toBe('not-evaluated closes-unseen');
  await watch.send(
    DAY.slice(1, 6).map((date) => closed(date)),
    { fund, sides: ['custodian'] },
  );
  expect(await outcome(buy)).toBe('pass old-price');
  await watch.close(DAY[6], [], { fund });
  expect(await outcome(buy)).toBe('not-evaluated stale-price');
});

long("an instruction's trade gets the same checks", async () => {
  const instruct = async (terms, deal, purpose = 'investment') => {
    const { fund } = await fundWith(terms);
    await watch.service.setClock(at(DAY[1], '09:00'));
    staff = await staffOf(watch.admin, fund, staff);
    await staff.authorise();
    return staff.send('P1', '10.00', { purpose, trade: deal });
  };
  const free = await instruct({}, trade('sell', '1', '0'));
  expect([codesOf(free), free.findings[0].valueZh]).toEqual([
    'suspended trade-in-doubt',
    expect.stringMatching('为 0'),
  ]);
  expect(codesOf(await instruct({}, trade('buy', '1', '100')))).toBe('suspended trade-in-doubt');
  expect(codesOf(await instruct({}, trade('buy', '1', '20'), 'ipo'))).toBe('accepted trade-noted');
  expect(codesOf(await instruct({}, trade('sell', '10001', '10')))).toBe('kept securities-short');
  expect((await instruct({ limits: [] }, trade('buy', '1', '10'))).findings).toMatchObject([
    { code: 'trade-noted', message: expect.stringContaining('no limits') },
  ]);
});
