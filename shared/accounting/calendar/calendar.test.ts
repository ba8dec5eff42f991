import { keepBook, opened, reconcile, termsWith } from '../../../test/core/small-fund';
import { Calendar } from './calendar';
import { addDays, daysAfter, isWeekend } from './date';
import { statusOf } from './status';

const NEXT_YEAR = { name: 'XSHG', from: '2028-01-01', until: '2028-12-31', closed: ['2028-01-03'] };
const CONFIRMED = { name: 'XSHG', from: '2027-01-01', until: '2027-12-31', closed: ['2027-01-01'] };
const WITH_GAP = { ...NEXT_YEAR, from: '2028-01-04', closed: [] };

test.each([
  ['XSHG', '2025-03-07', '2025-03-10'],
  ['XSHG', '2024-02-08', '2024-02-19'],
  ['XSHG', '2025-09-30', '2025-10-09'],
  ['XSHG', '2026-12-31', '2027-01-04'],
  ['XSHG', '2027-12-31', undefined],
  ['WEEKDAYS', '2025-09-30', '2025-10-01'],
  ['WEEKDAYS', '2027-01-01', '2027-01-04'],
])('in %s the trading day after %s is %s', (name, date, next) => {
  expect(new Calendar(name).after(date)).toBe(next);
});

test('an operator can close a built-in day', () => {
  const typhoon = { name: 'XSHG', from: '2025-03-04', until: '2025-03-04', closed: ['2025-03-04'] };
  expect(new Calendar('XSHG', [typhoon]).after('2025-03-03')).toBe('2025-03-05');
});

async function flagged(code, takeOn, until, calendars) {
  const feed = [opened({ date: takeOn })];
  const { reports } = await reconcile(feed, feed, { until, calendars });
  return reports.filter(({ flags }) => flags.some((flag) => flag.code === code)).map(({ date }) => date);
}

test("reports warn from 30 days before a calendar's end or a gap, until it is extended", async () => {
  const warned = (calendars) => flagged('calendar-ending', '2027-11-26', '2027-12-01', calendars);
  expect([await warned([]), await warned([WITH_GAP]), await warned([NEXT_YEAR])]).toEqual([
    ['2027-12-01'],
    ['2027-12-01'],
    [],
  ]);
});

test('the report of a provisional day says so, until the day is confirmed', async () => {
  const warned = (calendars) => flagged('calendar-provisional', '2026-12-30', '2027-01-04', calendars);
  expect([await warned([]), await warned([CONFIRMED])]).toEqual([['2027-01-04'], []]);
});

test("past a calendar's end a book waits and says how to extend it", async () => {
  const run = (options) => keepBook([opened({ date: '2027-12-30' })], { until: '2028-01-04', ...options });
  const { state, stopped } = await run({});
  expect(state.date).toBe('2027-12-31');
  expect(stopped.reason).toMatch(/does not cover 2028-01-01.*--calendar FILE/);
  expect((await run({ calendars: [WITH_GAP] })).stopped.reason).toContain('does not cover 2028-01-01');
  expect((await run({ calendars: [NEXT_YEAR] })).days.map(({ date }) => date)).toEqual(['2027-12-31', '2028-01-04']);
  expect((await run({ terms: termsWith({ calendar: 'WEEKDAYS' }) })).days).toHaveLength(3);
});

test.each(['2028-01-02', '2028-01-03'])('a span from %s leaves out only a weekend, which is no gap', (from) => {
  const calendar = new Calendar('XSHG', [CONFIRMED, { ...NEXT_YEAR, from }]);
  expect(calendar.after('2027-12-31')).toBe('2028-01-04');
  expect(statusOf(calendar, '2027-12-30')).toEqual({ name: 'XSHG', lastDay: '2028-12-31' });
});

test.each([
  ['2027-06-01', '2027-12-31', undefined],
  ['2027-12-01', '2027-12-31', true],
  ['2028-01-03', '2027-12-31', true],
  ['2028-01-04', '2028-12-31', undefined],
])('on %s a calendar with a gap is covered until %s', (today, lastDay, ending) => {
  expect(statusOf(new Calendar('XSHG', [CONFIRMED, WITH_GAP]), today)).toEqual({
    name: 'XSHG',
    lastDay,
    ending,
    gaps: [{ from: '2028-01-01', until: '2028-01-03' }],
    warning: expect.stringContaining('has a gap from 2028-01-01 to 2028-01-03'),
  });
});

test('what a confirmation leaves out stays provisional, and is warned of from 30 days before', () => {
  const calendar = new Calendar('XSHG', [{ ...CONFIRMED, from: '2027-01-04', until: '2027-09-30', closed: [] }]);
  expect(statusOf(calendar, '2026-12-01').provisional).toEqual([
    { from: '2027-01-01', until: '2027-01-03', closed: ['2027-01-01'] },
    { from: '2027-10-01', until: '2027-12-31', closed: ['01', '04', '05', '06', '07'].map((day) => `2027-10-${day}`) },
  ]);
  const from = ['2026-12-01', '2026-12-02', '2027-01-04', '2027-09-01'].map(
    (day) => statusOf(calendar, day).provisionalFrom,
  );
  expect(from).toEqual([undefined, '2027-01-01', undefined, '2027-10-01']);
});

test('open weekdays are counted as a walk would count them, over mended days and past the calendar', () => {
  const mended = { name: 'XSHG', from: '2026-09-28', until: '2026-10-11', closed: ['2026-09-29', '2026-10-01'] };
  const calendar = new Calendar('XSHG', [mended]);
  for (const after of daysAfter('2026-09-20', '2026-10-03')) {
    for (const days of [-1, 0, 1, 6, 7, 8, 20, 200, 600]) {
      const through = addDays(after, days);
      const walked = [...daysAfter(after, through)].filter((day) => calendar.isTradingDay(day) ?? !isWeekend(day));
      expect(calendar.openWeekdaysAfter(after, through)).toBe(walked.length);
    }
  }
});
