import { rulesFor } from '../../../../../test/core/run-books';
import { closed, confirmed, keepBook, termsWith } from '../../../../../test/core/small-fund';
import { monthsOf, payment, takenOn } from '../../months/months.fixture';
import { checkFees } from './check-fees';
import { feesFallingDue } from './falling-due';
import { scheduleOf } from './schedule';

const within = (workingDays, more = {}) => ({ payWithin: { workingDays }, ...more });
const paying = (more = {}) =>
  termsWith({ fees: { management: '0.365', custody: '0' }, feePayments: { management: within(3) }, ...more });

// 36.5% a year is 0.1% a day. Taken on at the close of Thursday 29 May 2025, with 1,000,000:
//   Friday 30 May       1,000,000 × 0.1% = 1,000.00, which leaves 999,000
//   Saturday 31 May       999,000 × 0.1% =   999.00, booked on Tuesday 3 June, as Monday is a holiday
// So May's fee is 1,999.00, and June has 3 × 999.00 by the 3rd. The third working day of June is the 5th.
async function may(manager, custodian = manager, { until = '2025-06-05', terms = paying() } = {}) {
  const books = { manager: await monthsOf(manager, terms, until), custodian: await monthsOf(custodian, terms, until) };
  const lines = checkFees(books, rulesFor(terms));
  return { lines, ...lines.find(({ period }) => period === '2025-05') };
}
const codes = ({ problems }) => problems.map(({ code, book, amount }) => `${code} ${book ?? 'both'} ${amount}`);

describe('the last day to pay', () => {
  const dates = (feePayments, month, fee = 'custody') => {
    const { period, exchangeBy, instructBy, payBy } = scheduleOf(rulesFor(termsWith({ feePayments })), fee, month);
    return [period.id, exchangeBy, instructBy, payBy];
  };
  // The exchange is shut from 1 to 8 October 2025, so the working days are 9, 10, 13, 14 and 15 October.
  test.each([
    ['three working days', { custody: within(3) }, ['2025-09', '2025-10-13', undefined, '2025-10-13']],
    ['five by default', {}, ['2025-09', '2025-10-15', undefined, '2025-10-15']],
    [
      'two to instruct and two to pay',
      { custody: within(2, { instructWithin: { workingDays: 2 } }) },
      ['2025-09', '2025-10-10', '2025-10-10', '2025-10-14'],
    ],
    [
      'figures exchanged on day 1',
      { exchangeWithin: { workingDays: 1 }, custody: within(2) },
      ['2025-09', '2025-10-09', undefined, '2025-10-10'],
    ],
    [
      'the 5th, moved by the holiday',
      { custody: { payWithin: { days: 5 } } },
      ['2025-09', '2025-10-09', undefined, '2025-10-09'],
    ],
  ])('%s', (_name, feePayments, expected) => expect(dates(feePayments, '2025-09')).toEqual(expected));

  test('by quarter, half year and year', () => {
    const every = (kind) => dates({ custody: within(3, { every: kind }) }, '2025-02').toSpliced(1, 2);
    // 1 to 3 April; 1 to 3 July; and 5 to 7 January, as the exchange is shut on the 1st and 2nd.
    expect(['quarter', 'half-year', 'year'].map(every)).toEqual([
      ['2025-Q1', '2025-04-03'],
      ['2025-H1', '2025-07-03'],
      ['2025', '2026-01-07'],
    ]);
  });

  test.each([
    [{ feePayments: { custody: { payWithin: {} } } }, /feePayments.custody.payWithin must have exactly one/],
    [
      { feePayments: { custody: within(1, { automatic: true, instructWithin: { days: 1 } }) } },
      /an automatic payment has no instruction/,
    ],
    [
      { statements: { year: { due: { months: 1 }, review: { days: 40 }, dueIncludesReview: true } } },
      /statements.year.review must be shorter/,
    ],
  ])('terms that contradict themselves are refused: %j', (more, message) =>
    expect(() => rulesFor(termsWith(more))).toThrow(message),
  );
});

test('a month that ends on a weekend has its last day, though the next month books it', async () => {
  const friday = await may([], [], { until: '2025-05-30' });
  expect([friday.status, friday.agreement, friday.manager.accrued]).toEqual(['accruing', 'not-checked', '1000.00']);

  const { lines } = await may([], [], { until: '2025-06-03' });
  expect(lines.map((line) => [line.period, line.status, line.agreement, line.custodian.payable, line.payBy])).toEqual([
    ['2025-06', 'accruing', 'not-checked', '2997.00', '2025-07-03'],
    ['2025-05', 'due', 'agreed', '1999.00', '2025-06-05'],
  ]);
});

test("a forecast has the running month's remaining days, and what is still to pay of the last", async () => {
  const due = async (until) => {
    const { state } = await keepBook([takenOn()], { until, terms: paying() });
    return feesFallingDue(await monthsOf([], paying(), until), state, rulesFor(paying())).map(
      ({ amount, payBy, accruing }) => `${amount} ${payBy} ${accruing}`,
    );
  };
  expect(await due('2025-05-30')).toEqual(['1999.00 2025-06-05 true']);
  // 999,000 − 4 × 999 = 995,004 on 3 June. Its other 27 days at 995.00 are 26,865, and 2,997 has accrued.
  expect(await due('2025-06-03')).toEqual(['1999.00 2025-06-05 false', '29862.00 2025-07-03 true']);
});

test('a contingent fee is not payable, and what a redemption earns is paid with the management fee', async () => {
  const terms = paying({ fees: { management: '0.365', custody: '0', floating: { contingent: '0.365', excess: '0' } } });
  const figures = { excessFee: '30.00', contingentEarned: '70.00', contingentRefund: '20.00' };
  const redeemed = confirmed('R1', '100000.00', { kind: 'redemption', date: '2025-05-30', ...figures });
  const { lines } = await may([redeemed, payment('2025-06-04', '1997.99')], undefined, { terms });
  // Friday: 1,000 of each fee. Net assets are 1,000,000 − 2,000 − (100,000 + 30 − 20) = 897,990, so Saturday has 897.99.
  // The manager is owed 1,897.99 + 70 + 30. The contingent fee has lost 70 + 20.
  expect(
    lines
      .slice(2)
      .map(({ fee, status, manager }) => [fee, status, manager.accrued, manager.onRedemptions, manager.payable]),
  ).toEqual([
    ['management', 'paid', '1897.99', '100.00', '1997.99'],
    ['contingent', 'held', '1897.99', '-90.00', '0.00'],
  ]);
});

test('a rate that changes on the Saturday counts from that day', async () => {
  const halved = paying({ effectiveFrom: '2025-05-31', fees: { management: '0.1825', custody: '0' } });
  const line = await may([], [], { terms: [paying(), halved] });
  // 1,000.00 + 999,000 × 0.05%
  expect([line.manager.accrued, line.rates]).toEqual(['1499.50', ['0.365', '0.1825']]);
});

test.each([
  ['in full', [['06-04', '1999.00']], '06-05', 'paid', []],
  ['late', [['06-06', '1999.00']], '06-06', 'paid-late', []],
  ['never', [], '06-05', 'overdue', ['overdue manager 1999.00']],
  ['without the Saturday', [['06-03', '1000.00']], '06-04', 'wrong-payment', ['underpaid manager 999.00']],
  ['with days of June', [['06-04', '4996.00']], '06-05', 'wrong-payment', ['overpaid manager 2997.00']],
  ['before the end', [['05-30', '1999.00']], '06-05', 'wrong-payment', ['paid-early manager 1999.00']],
  [
    'too much, and given back',
    [
      ['06-03', '2000.00'],
      ['06-04', '-1.00'],
    ],
    '06-05',
    'paid',
    [],
  ],
])('a fee paid %s', async (_name, payments, until, status, problems) => {
  const events = payments.map(([date, amount]) => payment(`2025-${date}`, amount));
  const line = await may(events, [payment('2025-06-03', '1999.00')], { until: `2025-${until}` });
  expect([line.status, codes(line)]).toEqual([status, problems]);
});

test('one payment clears two months, and a wrong one leaves an old difference where it arose', async () => {
  const short = [payment('2025-06-04', '1998.00')];
  const until = '2025-07-03';
  const june = (await may(short, short, { until })).lines.find(({ period }) => period === '2025-06').manager.payable;
  const after = async (more) => {
    const events = [...short, payment('2025-07-02', (Number(june) + more).toFixed(2))];
    return (await may(events, events, { until })).lines.slice(1).map(({ manager }) => manager.outstanding);
  };
  expect([await after(1), await after(-5)]).toEqual([
    ['0.00', '0.00'],
    ['5.00', '1.00'],
  ]);
});

test('amounts that differ are never agreed, and a tolerance only marks them', async () => {
  // 10 more of interest on Friday makes the custodian's Saturday 999,010 × 0.1% = 999.01.
  const paid = payment('2025-06-04', '1999.00');
  const custodian = [paid, payment('2025-05-30', '-10.00', { purpose: 'interest' })];
  const strict = await may([paid], custodian);
  expect([strict.agreement, codes(strict)]).toEqual([
    'differs',
    ['overdue custodian 0.01', 'amounts-differ both -0.01'],
  ]);
  const lenient = await may([paid], custodian, { terms: paying({ tolerances: { account: { absolute: '0.01' } } }) });
  expect([lenient.agreement, lenient.status]).toEqual(['tolerated', 'paid']);
});

test('what was owed at take-on may be paid at once, and the rest goes with the first period', async () => {
  const opening = takenOn({
    cash: [{ account: 'bank', balance: '905000.00' }],
    payables: [{ account: '2206', amount: '5000.00' }],
  });
  const line = await may([opening, payment('2025-05-30', '2000.00'), payment('2025-06-04', '4999.00')]);
  // 5,000 + 1,999 = 6,999 = 2,000 + 4,999
  expect([line.status, line.manager.broughtForward, line.manager.payable]).toEqual(['paid', '5000.00', '6999.00']);
});

describe("classes' sales service fees", () => {
  const half = (id) => ({ class: id, units: '500000.00', netAssets: '500000.00' });
  const opening = takenOn({ classes: [half('C'), half('E')] });
  const termsOf = (salesService) =>
    termsWith({
      classes: [
        { id: 'C', salesServiceFee: '0.365' },
        { id: 'E', salesServiceFee: '0.73' },
      ],
      feePayments: { salesService },
    });
  const fee = (amount, more = {}) => payment('2025-06-04', amount, { purpose: 'sales-service-fee', ...more });
  const standing = async (events, salesService) =>
    (await may([opening, ...events], undefined, { terms: termsOf(salesService) })).lines
      .filter(({ period }) => period === '2025-05')
      .map((line) => `${line.class} ${line.manager.payable} ${line.status}`);

  // C: 500.00 + 499,500 × 0.1% = 999.50. E: 1,000.00 + 499,000 × 0.2% = 1,998.00.
  test('are paid class by class, or as one', async () => {
    expect(await standing([fee('999.50', { class: 'C' })], within(3))).toEqual(['C 999.50 paid', 'E 1998.00 overdue']);
    expect(await standing([fee('2997.50')], within(3))).toEqual(['C 999.50 paid', 'E 1998.00 paid']);
  });

  test('may be paid in part where the terms hold some back, but not in excess', async () => {
    const events = [fee('600.00', { class: 'C' }), fee('2000.00', { class: 'E' })];
    expect(await standing(events, within(3, { partHeldBack: true }))).toEqual([
      'C 999.50 held',
      'E 1998.00 wrong-payment',
    ]);
  });
});

test('a period with a day that a table stands for is not checked', async () => {
  const table = takenOn({
    type: 'day.stated',
    date: '2025-05-30',
    payables: [{ account: '2206', amount: '1000.00' }],
    classes: [{ class: 'A', units: '1000000.00', netAssets: '999000.00' }],
  });
  const line = await may([table], []);
  expect([line.status, line.agreement, line.problems, line.manager.stated]).toEqual([
    'not-checked',
    'not-checked',
    [],
    '1000.00',
  ]);
});

test('a fee is not overdue while the table of the day on which it was to be paid is missing', async () => {
  const closings = ['2025-05-30', '2025-06-03'].map((date) => closed(date));
  const table = takenOn({ id: 'table', type: 'day.stated', date: '2025-06-06' });
  const events = [...closings, table];
  expect(await may(events, events, { until: '2025-06-06' })).toMatchObject({ status: 'not-checked', problems: [] });
});
