import { periodNamed } from '../../../../../shared/accounting/calendar/period';
import { rulesFor } from '../../../../../test/core/run-books';
import { cash, termsWith } from '../../../../../test/core/small-fund';
import { monthsOf, takenOn } from '../../months/months.fixture';
import { compareStatements } from './compare-statements';
import { deadlinesFor } from './sign-off';
import { statements } from './statements.fixture';

describe('at 0.1% a day from Thursday 29 May, a month that ends on a Saturday', () => {
  const fees = { management: '0.365', custody: '0' };
  const of = (period, more = {}) => statements([], { until: '2025-06-03', period, fees, ...more });

  test('is struck on the Friday, and the next month has the Saturday', async () => {
    const [may, june, half] = [await of('2025-05'), await of('2025-06'), await of('2025-H1')];
    expect(may.basis).toMatchObject({ openedAt: '2025-05-29', fromTakeOn: true, struckAt: '2025-05-30', final: true });
    expect(june.basis).toMatchObject({ openedAt: '2025-05-30', fromTakeOn: false, final: false });
    // 1,000; 4 × 999; and both.
    expect([may, june, half].map(({ income }) => income['fixed-fee'])).toEqual(['1000.00', '3996.00', '4996.00']);
    expect(june.changes.opening).toBe(may.changes.closing);
  });

  test('is struck on the Saturday if the terms value it, and is not final on the Friday', async () => {
    const valuation = { extraDays: ['month-end'] };
    const may = await of('2025-05', { valuation });
    expect([may.basis.struckAt, may.income['fixed-fee']]).toEqual(['2025-05-31', '1999.00']);
    expect((await of('2025-05', { valuation, until: '2025-05-30' })).basis.final).toBe(false);
  });
});

describe('two books', () => {
  const interest = (amount, more = {}) => cash('I', amount, { date: '2025-05-30', ...more });
  async function compared(manager, custodian, more = {}, until = '2025-05-30') {
    const terms = termsWith(more);
    const months = {
      manager: await monthsOf(manager, terms, '2025-05-30'),
      custodian: await monthsOf(custodian, terms, until),
    };
    const all = compareStatements(months, periodNamed('2025-05'), rulesFor(terms));
    const marked = (wanted) =>
      all.statements.flatMap(({ lines }) => lines.filter(({ agreement }) => agreement === wanted).map(({ id }) => id));
    return { ...all, marked };
  }

  test('differ where the same income is on another line, though net assets agree', async () => {
    const { agreement, marked } = await compared([interest('5.00')], [interest('5.00', { purpose: 'other-income' })]);
    expect([agreement, marked('differs')]).toEqual(['differs', ['interest', 'deposit-interest', 'other-income']]);
  });

  test('are within tolerance, but never agreed, on a tail difference', async () => {
    const tolerances = { account: { absolute: '0.01' }, nav: { absolute: '0.01' } };
    expect((await compared([interest('5.00')], [interest('5.01')], { tolerances })).agreement).toBe('tolerated');
    expect((await compared([interest('5.00')], [interest('5.02')], { tolerances })).agreement).toBe('differs');
  });

  test('are not checked while one lacks the period', async () => {
    const { agreement, marked, notes } = await compared([], [], {}, '2025-05-29');
    expect([agreement, marked('agreed')]).toEqual(['not-checked', []]);
    expect(notes.at(-1).en).toBe("The custodian's book: no valuation day of the period is closed.");
  });

  test('agree only on balances if a table stands for a day, which hides no earlier income', async () => {
    const table = (date) =>
      takenOn({
        type: 'day.stated',
        date,
        cash: [{ account: 'bank', balance: '900005.00' }],
        classes: [{ class: 'A', units: '1000000.00', netAssets: '1000005.00' }],
      });
    const { agreement, marked } = await compared([interest('5.00')], [table('2025-05-30')]);
    expect([agreement, marked('not-checked').includes('net-profit')]).toEqual(['balances-only', true]);

    const { income, changes } = await statements([interest('2.00'), table('2025-06-03')], {
      until: '2025-06-03',
      period: '2025-Q2',
    });
    expect([income['net-profit'], changes.stated]).toEqual(['2.00', '0.00 3.00 3.00']);
  });
});

test.each([
  // The exchange is shut from 1 to 8 October 2025. The 15th working day after is the 29th, and 5 more is 5 November.
  ['2025-Q3', { due: { workingDays: 15 }, review: { workingDays: 5 } }, ['2025-10-29', '2025-11-05', '2025-10-29']],
  ['2025-09', { due: { days: 5 } }, ['2025-10-05', '2025-10-05', '2025-10-05']],
  // 31 days of July and 29 of August.
  [
    '2025-H1',
    { due: { days: 60 }, review: { days: 20 }, dueIncludesReview: true },
    ['2025-08-09', '2025-08-29', '2025-08-29'],
  ],
  ['2025-H1', { due: { months: 2 } }, ['2025-08-31', '2025-08-31', '2025-08-31']],
  // 2024 is a leap year: 31 + 29 + 30.
  ['2023', { due: { days: 90 } }, ['2024-03-30', '2024-03-30', '2024-03-30']],
  ['2025-Q1', { due: { days: 5 }, from: '2025-04-01' }, []],
])('the days to submit, to review and to finish %s under %j', (id, deadlines, expected) => {
  const period = periodNamed(id);
  const rules = rulesFor(termsWith({ statements: { [period.kind]: deadlines } }));
  expect(Object.values(deadlinesFor(rules, period) ?? {}).map(({ date }) => date)).toEqual(expected);
});
