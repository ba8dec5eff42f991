import { periodNamed } from '../../../shared/accounting/calendar/period';
import { declared } from '../../../test/core/instrument-events';
import { rulesFor } from '../../../test/core/run-books';
import { opened, reconcile, termsWith } from '../../../test/core/small-fund';
import { withPayBy } from './distributions/pay-by';
import { checkFees } from './fees/rules/check-fees';
import { describeFeeProblems } from './fees/rules/describe-problems';
import { scheduleOf } from './fees/rules/schedule';
import { monthsOf } from './months/months.fixture';
import { periodCondition } from './periods/alerts';
import { signOffOf } from './periods/rules/sign-off';
import { requirementsOf } from './register/rules/occasions';

const CONFIRMED = [{ name: 'XSHG', from: '2027-01-01', until: '2027-12-31', closed: ['2027-01-01'] }];
const PROVISIONAL = '(counted on provisional trading days)';
const feePayments = { custody: { payWithin: { workingDays: 3 } } };

test.each([
  ['2026-11', [], '2026-12-03', undefined],
  ['2026-12', [], '2027-01-06', 'provisional'],
  ['2026-12', CONFIRMED, '2027-01-06', undefined],
  ['2027-12', [], '2028-01-05', 'unknown'],
])('the fee of %s says what its last day rests on', (month, calendars, payBy, doubt) => {
  const schedule = scheduleOf(rulesFor(termsWith({ feePayments }), calendars), 'custody', month);
  expect([schedule.payBy, schedule.doubts.payByDoubt]).toEqual([payBy, doubt]);
});

test("a fee's alert says so too", async () => {
  const terms = termsWith({ feePayments, fees: { management: '0', custody: '0.365' } });
  const months = await monthsOf([opened({ date: '2026-12-29' })], terms, '2027-01-07');
  const lines = checkFees({ manager: months, custodian: months }, rulesFor(terms));
  expect(lines.flatMap(describeFeeProblems)[0]).toContain(`due by 2027-01-06 ${PROVISIONAL}`);
});

test("of a period's deadlines, only those counted in working days are in doubt", () => {
  const statements = { year: { due: { months: 3 }, review: { workingDays: 5 }, dueIncludesReview: true } };
  const rules = rulesFor(termsWith({ statements }));
  const signOff = signOffOf(periodNamed('2026'), {}, [], rules, '2027-03-23');
  expect(signOff).toMatchObject({
    dueBy: '2027-03-31',
    dueByDoubt: undefined,
    submitBy: '2027-03-24',
    submitByDoubt: 'provisional',
    reviewByDoubt: 'provisional',
    nextDeadlineDoubt: 'provisional',
  });
  const served = { ...signOff, fund: 'F1', period: '2026', end: '2026-12-31', statements: [] };
  expect(periodCondition(served, rules, '2027-03-23', true).title).toContain(`due by 2027-03-24 ${PROVISIONAL}`);
});

test("a register's due date is in doubt only if it is counted in working days", () => {
  const snapshots = [
    { occasion: 'year-end', within: 2, days: 'working' },
    { occasion: 'meeting', within: 9, days: 'calendar' },
  ];
  const rules = rulesFor(termsWith({ register: { snapshots } }));
  expect(requirementsOf('2026-12-31', { noted: ['year-end'], called: ['meeting'] }, rules)).toEqual([
    { occasion: 'year-end', dueDate: '2027-01-05', dueDateDoubt: 'provisional' },
    { occasion: 'meeting', dueDate: '2027-01-09' },
  ]);
});

describe('a distribution', () => {
  const terms = termsWith({ distributions: { payWithinDays: 5 } });

  test("is to be paid by a day that is counted from its plan's", () => {
    const item = (type, date) => ({ type: `distribution.${type}`, date, class: 'A', faults: [] });
    const items = [item('proposed', '2026-12-24'), item('declared', '2026-12-28'), item('declared', '2026-12-29')];
    expect(withPayBy(items, rulesFor(terms)).map(({ payBy, payByDoubt }) => [payBy, payByDoubt])).toEqual([
      ['2026-12-31', undefined],
      ['2026-12-31', undefined],
      ['2027-01-06', 'provisional'],
    ]);
  });

  test('that is late by provisional days is flagged as such', async () => {
    const late = declared('D', '0.01', '10000.00', { date: '2026-12-29', payDate: '2027-01-07' });
    const feed = [opened({ date: '2026-12-28' }), late];
    const { last } = await reconcile(feed, feed, { terms, until: '2026-12-29' });
    expect(last.flags.find(({ code }) => code === 'distribution-late').message).toContain(`2027-01-06 ${PROVISIONAL}`);
  });
});
