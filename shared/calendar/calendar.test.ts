import { keepBook, opened, reconcile, termsWith } from '../../test/core/small-fund';
import { Calendar } from './calendar';
import { addDays, daysAfter, isWeekend } from './date';

const NEXT_YEAR = { name: 'XSHG', from: '2027-01-01', until: '2027-12-31', closed: ['2027-01-01'] };

test.each([
  ['XSHG', '2025-03-07', '2025-03-10'],
  ['XSHG', '2024-02-08', '2024-02-19'],
  ['XSHG', '2025-09-30', '2025-10-09'],
  ['XSHG', '2026-12-31', undefined],
  ['WEEKDAYS', '2025-09-30', '2025-10-01'],
  ['WEEKDAYS', '2027-01-01', '2027-01-04'],
])('in %s the trading day after %s is %s', (name, date, next) => {
  expect(new Calendar(name).after(date)).toBe(next);
});

test('an operator can close a built-in day', () => {
  const typhoon = { name: 'XSHG', from: '2025-03-04', until: '2025-03-04', closed: ['2025-03-04'] };
  expect(new Calendar('XSHG', [typhoon]).after('2025-03-03')).toBe('2025-03-05');
});

test("reports warn from 30 days before a calendar's end, until it is extended", async () => {
  const feed = [opened({ date: '2026-11-27' })];
  const warned = async (calendars) => {
    const { reports } = await reconcile(feed, feed, { until: '2026-12-01', calendars });
    return reports.filter(({ flags }) => flags.some(({ code }) => code === 'calendar-ending')).map(({ date }) => date);
  };
  expect([await warned([]), await warned([NEXT_YEAR])]).toEqual([['2026-12-01'], []]);
});

test("past a calendar's end a book waits and says how to extend it", async () => {
  const run = (options) => keepBook([opened({ date: '2026-12-30' })], { until: '2027-01-04', ...options });
  const { state, stopped } = await run({});
  expect(state.date).toBe('2026-12-31');
  expect(stopped.reason).toMatch(/does not cover 2027-01-01.*--calendar FILE/);
  expect((await run({ calendars: [NEXT_YEAR] })).days.map(({ date }) => date)).toEqual(['2026-12-31', '2027-01-04']);
  expect((await run({ terms: termsWith({ calendar: 'WEEKDAYS' }) })).days).toHaveLength(3);
});

test('open weekdays are counted as a walk would count them, over mended days and past the calendar', () => {
  const mended = { name: 'XSHG', from: '2026-09-28', until: '2026-10-11', closed: ['2026-09-29', '2026-10-01'] };
  const calendar = new Calendar('XSHG', [mended]);
  for (const after of daysAfter('2026-09-20', '2026-10-03')) {
    for (const days of [-1, 0, 1, 6, 7, 8, 20, 200]) {
      const through = addDays(after, days);
      const walked = [...daysAfter(after, through)].filter((day) => calendar.isTradingDay(day) ?? !isWeekend(day));
      expect(calendar.openWeekdaysAfter(after, through)).toBe(walked.length);
    }
  }
});
