import {
  announced,
  bond,
  bought,
  DOLLAR_ACCOUNT,
  defined,
  forward,
  future,
  ledgerOf,
  loan,
  openedInCash,
  openedWith,
  option,
  pocketed,
  rated,
  sold,
} from '../../../test/core/instrument-events';
import {
  cancelled,
  cash,
  FRI,
  keepBook,
  MON,
  opened,
  priced,
  TUE,
  termsWith,
  WED,
} from '../../../test/core/small-fund';

const price = priced({ AAA: '8.00' });
const RIGHTS = defined('AAA.R', 'right', { underlying: 'AAA', strike: '5', maturity: FRI });
const DOLLAR_SHARE = defined('X', 'share', { currency: 'USD' });
const rate = (date = TUE) => rated({ USD: '7.20' }, { date });
const BAD = { id: 'bad' };
const MENDED = { replaces: 'bad' };

// Each case: what the book waits for, words of its reason, the events, those that let it go on, and the terms.
test.each(
  [
    [
      'reference-data',
      '"X" has no reference data, which the terms require',
      [openedInCash(), bought('X', 1, '1')],
      [defined('X', 'share')],
      { valuation: { referenceData: 'required' } },
    ],
    [
      'reference-data',
      'is in USD, but "X" has no reference data',
      [bought('X', 1, '1', { currency: 'USD' }), rate()],
      [DOLLAR_SHARE],
    ],
    [
      'reference-data',
      'has accrued interest, but "BOND" has no reference data',
      [bought('BOND', 1, '100', { accruedInterest: '1.85' })],
      [bond()],
    ],
    [
      'reference-data',
      'has a settlement rate',
      [bought('X', 1, '1', { settlementRate: '7.21' }), rate()],
      [DOLLAR_SHARE],
    ],
    [
      'reference-data',
      'principal is dealt as a quantity at 1',
      [loan('deposit'), bought('LOAN', 1000, '100', BAD)],
      [bought('LOAN', 100000, '1', MENDED)],
    ],
    [
      'reference-data',
      'at a price of 7.20, which looks like a rate',
      [forward(), bought('FWD', 1000, '7.20', BAD)],
      [bought('FWD', 1000, '0', MENDED)],
    ],
    [
      'reference-data',
      'is held as a share in CNY, but event "bad" makes it a fund',
      [defined('AAA', 'fund', { ...BAD, date: TUE })],
      [defined('AAA', 'fund', MENDED)],
    ],
    [
      'reference-data',
      'makes it a share in USD',
      [defined('AAA', 'share', { ...BAD, date: TUE, currency: 'USD' }), rate()],
      [cancelled('bad')],
    ],
    [
      'reference-data',
      'is in USD, but is priced as "X", which is in CNY',
      [defined('X.L', 'share', { currency: 'USD', pricedAs: 'X' }), bought('X.L', 1, '1'), rate()],
      [DOLLAR_SHARE],
    ],
    [
      'reference-data',
      '"AAA.R", the rights that event',
      [announced('rights', '0.25', { into: 'AAA.R' }), price],
      [RIGHTS],
    ],
    ['rate', 'no exchange rate for USD', [DOLLAR_SHARE, bought('X', 1, '1')], [rate()]],
    ['rate', 'no exchange rate for USD', [cash('I1', '1.00', { account: 'usd' })], [rate()], DOLLAR_ACCOUNT],
    ['rate', 'no exchange rate for USD', [], [rate(MON)], { classes: [{ id: 'A' }, { id: 'U', currency: 'USD' }] }],
    [
      'rate',
      'no exchange rate for USD',
      [defined('X', 'share', { currency: 'SGD' }), bought('X', 1, '1'), rated(undefined, { perUsd: { SGD: '1.35' } })],
      [rate()],
    ],
    [
      'rate',
      'no exchange rate for USD that the terms can use',
      [DOLLAR_SHARE, bought('X', 1, '1'), rated({ USD: '7.8' }, { quote: 'HKD' })],
      [rate()],
    ],
    [
      'price',
      `"IF" ends on ${WED}, and is settled at a final price`,
      [future({ maturity: WED }), bought('IF', 1, '4000'), priced({ IF: '4000' })],
      [priced({ IF: '4010' }, { date: WED })],
    ],
    [
      'price',
      '"OPT" ends on',
      [option({ maturity: WED }), sold('OPT', 1, '50')],
      [priced({ OPT: '0' }, { date: WED })],
    ],
    [
      'price',
      '"FWD" ends on',
      [forward({ maturity: WED, delivery: 'cash' }), sold('FWD', 1, '0')],
      [priced({ FWD: '7.2' }, { date: WED })],
    ],
    ['price', `"AAA" goes ex on ${TUE}`, [announced('bonus', '0.25')], [price]],
    ['price', '"AAA" goes ex on', [announced('split', '2')], [price]],
    ['price', '"AAA" goes ex on', [RIGHTS, announced('rights', '0.25', { into: 'AAA.R' })], [price]],
    [
      'price',
      '"AAA" goes ex on',
      [defined('AAA', 'fund', { unlisted: true }), announced('cash-dividend', '2', { payDate: WED })],
      [price],
    ],
    [
      'price',
      'needs a new agreed price',
      [
        priced({ AAA: '9' }, { source: 'agreed', until: FRI }),
        announced('split', '2', { date: WED }),
        priced({ AAA: '5' }, { date: WED }),
      ],
      [priced({ AAA: '4.5' }, { source: 'agreed', date: WED })],
    ],
    [
      'terms',
      'account "bank" is in CNY, not USD',
      [cash('I1', '1.00', { ...BAD, currency: 'USD' })],
      [cash('I1', '1.00', MENDED)],
    ],
    [
      'terms',
      'has the name of a sub-account',
      [cash('I1', '1.00', { ...BAD, account: 'term deposits cost' })],
      [cancelled('bad')],
    ],
    [
      'take-on',
      'it counts "BOND" at 100000.00, where the book has 101840.00',
      [bond(), openedWith('BOND', 1000, '100000.00', '100', '100000.00', BAD)],
      [openedWith('BOND', 1000, '100000.00', '100', '101840.00', MENDED)],
    ],
    [
      'take-on',
      'it counts "IF" at 100000.00, where the book has 0.00',
      [
        future(),
        opened({
          ...BAD,
          type: 'day.stated',
          date: TUE,
          positions: [{ security: 'IF', quantity: '1', cost: '0', price: '100000' }],
        }),
      ],
      [cancelled('bad')],
    ],
    [
      'events',
      'a valuation table cannot show a side pocket',
      [pocketed('P'), opened({ ...BAD, type: 'day.stated', date: WED })],
      [cancelled('bad')],
    ],
    [
      'events',
      '"AAA.L" would add to "AAA" across the edge of a side pocket',
      [defined('AAA.L', 'share', { pricedAs: 'AAA', lockedUntil: TUE }), bought('AAA.L', 1, '1'), pocketed('P')],
      [pocketed('Q', { security: 'AAA.L' })],
    ],
    [
      'events',
      '"IF" is settled daily',
      [future(), bought('IF', 1, '4000'), pocketed('P', { ...BAD, security: 'IF' })],
      [cancelled('bad')],
    ],
  ].map(([code, reason, events, remedy, terms = {}]) => ({ code, reason, events, remedy, terms })),
)('a book waits for $code: $reason', async ({ code, reason, events, remedy, terms }) => {
  const options = { until: WED, terms: termsWith(terms) };
  const waiting = await keepBook(events, options);
  expect(waiting).toMatchObject({ refusals: [], stopped: { code, reason: expect.stringContaining(reason) } });
  expect(await keepBook([...events, ...remedy], options)).toMatchObject({
    refusals: [],
    stopped: undefined,
    state: { date: WED },
  });
});

test('a book waits if new terms change the currency of an account that holds money', async () => {
  const terms = [
    termsWith(),
    termsWith({ effectiveFrom: WED, cashAccounts: [{ account: 'bank', code: '1002', currency: 'USD' }] }),
  ];
  const { state, stopped } = await keepBook([rate()], { until: WED, terms });
  expect([state.date, stopped.code, stopped.date]).toEqual([TUE, 'terms', WED]);
  expect(stopped.reason).toContain('account "bank" holds 900000.00 in CNY');
});

describe('reference data', () => {
  test("holds from its date, the fund's own before the market's", async () => {
    const doubled = { interestRate: '0.073', date: WED };
    const events = [bond(), bought('BOND', 1000, '100'), bond(doubled), bond({ date: WED, fund: undefined })];
    const book = await ledgerOf(events, WED);
    expect([book[TUE].held.BOND.interest, book[WED].held.BOND.interest]).toEqual(['1850.00', '3720.00']); // 186 × 20.00
  });

  test('is flagged where two definitions of one day differ', async () => {
    const rivals = [bond({ id: 'a', date: TUE }), bond({ id: 'b', date: TUE, interestRate: '0.04' })];
    expect((await ledgerOf([openedInCash(), ...rivals], TUE))[TUE].flags).toEqual(['contradiction BOND b']);
  });

  test('is forgotten 92 days after its instrument ends', async () => {
    const book = await ledgerOf([future({ maturity: '2024-12-02' })], WED);
    expect([book[TUE].instruments.length, book[WED].instruments]).toEqual([1, undefined]);
  });
});
