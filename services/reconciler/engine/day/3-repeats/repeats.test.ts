import {
  buy,
  cancelled,
  cash,
  closed,
  confirmed,
  event,
  MON2,
  priced,
  reconcile,
  SAT,
  settled,
  THU,
  TUE,
  WED,
} from '../../../../../test/core/small-fund';
import { renderReports } from '../../../../cli/io/report-text';

const again = (events, more = {}) => events.map((each) => ({ ...each, id: `${each.id}-again`, ...more }));
const trades = (count) =>
  Array.from({ length: count }, (_, nth) =>
    buy(`T${String(nth).padStart(4, '0')}`, 1 + (nth % 50), `${1 + Math.floor(nth / 50)}.00`),
  );
const signs = ({ flags }) =>
  flags
    .filter(({ code }) => /^repeated|^event-count/.test(code))
    .map((f) => `${f.book} ${f.code} ${f.subject}: ${f.value}`);
const inBoth = (events, options?) => reconcile(events, events, options);

test("a day's trades sent again to both books are summed, stay agreed, and show both signs", async () => {
  const day = [...trades(1000), closed(TUE, { eventCount: 1000 })];
  const { last, closed: books } = await inBoth([...day, ...again(day)]);
  expect(last.outcome).toBe('agreed');
  expect(books.manager[0].state.positions[0].quantity).toBe(String(10_000 + 2 * 25_500));
  expect(signs(last)).toEqual(
    ['manager', 'custodian'].flatMap((book) => [
      `${book} repeated-ref T0000, T0001, T0002, T0003, T0004, T0005, T0006, T0007, …: 1000`,
      `${book} event-count 1000: 2000`,
    ]),
  );
  expect(last.repeats).toHaveLength(2000);
  expect(last.repeats[999]).toEqual({ book: 'manager', area: 'trade', ref: 'T0999', events: [`${day[999].id}-again`] });
  const text = renderReports([last], true);
  expect(text).toContain('AGREED; RECORDS MAY BE REPEATED');
  expect(text).toContain(`custodian: trade T0999 is booked again by ${day[999].id}-again`);
  expect(text).toContain(`Records may be repeated on ${TUE}.`);
});

test('both signs go once the copies are cancelled', async () => {
  const day = trades(3);
  const undone = again(day).map(({ id }) => cancelled(id));
  const { last } = await inBoth([...day, closed(TUE, { eventCount: 3 }), ...again(day), ...undone]);
  expect([signs(last), last.repeats]).toEqual([[], undefined]);
});

test.each([
  ['cash-movement', cash('R', '5.00')],
  ['cash-movement', settled('R', '5.00', { date: TUE })],
  ['units', confirmed('R', '100.00')],
  ['expense', event('expense.accrued', { ref: 'R', kind: 'expense', name: 'audit', amount: '9.00' })],
  [
    'distribution',
    event('distribution.declared', { ref: 'R', class: 'A', perUnit: '0.01', amount: '10000.00', payDate: THU }),
  ],
])('a repeat among the records of %s is found, on its day and on a later one', async (area, record) => {
  const copy = { book: 'manager', area, ref: 'R', events: [`${record.id}-again`] };
  expect((await reconcile([record, ...again([record])], [record])).last.repeats).toEqual([copy]);
  const later = await reconcile([record, ...again([record], { date: WED })], [record], { until: WED });
  expect(later.last.repeats).toEqual([{ ...copy, firstOn: TUE }]);
  expect(signs(later.last)).toEqual(['manager repeated-later R: 1']);
});

test.each([3, 40])('of %i fills under one ref, only one that equals another is a repeat', async (count) => {
  const fills = Array.from({ length: count }, (_, nth) => buy('T', nth + 1));
  const sameGross = buy('T', 2, '5.00');
  expect((await inBoth([...fills, sameGross])).last.repeats).toBeUndefined();
  const respelt = again([fills[1]], { price: '10.0' });
  expect((await reconcile([...fills, ...respelt], fills)).last.repeats).toMatchObject([{ events: [respelt[0].id] }]);
});

test("a busy day's trades that come again under a later date are found", async () => {
  const day = trades(1000);
  const { reports } = await inBoth([...day, ...again(day, { date: THU, settleDate: THU })], { until: THU });
  expect(reports.map((report) => signs(report).length)).toEqual([0, 0, 2]);
  expect(reports[2].repeats[1]).toMatchObject({ ref: 'T0010', firstOn: TUE });
});

test('refs that start afresh each day are no repeats', async () => {
  const { last } = await inBoth([buy('1', 100), buy('1', 200, '10.00', { date: WED })], { until: WED });
  expect(signs(last)).toEqual([]);
});

describe('more events than the feed counted', () => {
  const day = trades(4);
  const counted = [...day, closed(TUE, { eventCount: 4 })];
  const underNewRefs = again(day).map((each) => ({ ...each, ref: `${each.ref}b` }));

  test('show a day sent again under new refs, also if only one feed counts', async () => {
    const { last } = await reconcile([...counted, ...underNewRefs], [...day, ...underNewRefs]);
    expect([last.outcome, signs(last)]).toEqual(['agreed', ['manager event-count 4: 8']]);
  });

  test("are counted by each closing's own date", async () => {
    const weekend = [cash('I1', '1', { date: SAT }), cash('I2', '2', { date: SAT }), closed(SAT, { eventCount: 1 })];
    const monday = [cash('I3', '3', { date: MON2 }), closed(MON2, { eventCount: 1 })];
    const { last } = await inBoth([...weekend, ...monday], { until: MON2 });
    expect(signs(last)).toEqual(['manager event-count 1: 2', 'custodian event-count 1: 2']);
  });

  test.each([
    ['a replacement', [buy('T0000', 7, '10.00', { replaces: day[0].id })]],
    ['a cancellation', [cancelled(day[0].id)]],
    ['an agreed price', [priced({ AAA: '9.00' }, { source: 'agreed', until: WED })]],
    ['a proposed correction that adds a record', [buy('T9', 7, '10.00', { id: 'fix-B1-1' })]],
    ['a second day.closed', [closed(TUE, { eventCount: 4 })]],
    ['a late record with a new count', [buy('T9', 7), closed(TUE, { eventCount: 5 })]],
  ])('are not made by %s', async (_name, added) => {
    expect(signs((await inBoth([...counted, ...added])).last)).toEqual([]);
  });

  test('are no sign in a book that was sent late what the other had', async () => {
    const late = buy('T9', 7);
    expect(signs((await reconcile([...day, late, closed(TUE, { eventCount: 5 })], [...counted, late])).last)).toEqual(
      [],
    );
    expect(signs((await reconcile(counted, [...counted, late])).last)).toEqual(['custodian event-count 4: 5']);
  });
});

test('equal fills are no repeat where the other book has their sum under that ref', async () => {
  const fills = [buy('T', 100), buy('T', 100)];
  const booksOf = async (other) => (await reconcile(other, fills)).last.repeats?.map(({ book }) => book);
  expect(await booksOf([buy('T', 200)])).toBeUndefined();
  expect(await booksOf([buy('T', 100)])).toEqual(['custodian']);
  expect(await booksOf([buy('M1', 100), buy('M2', 100)])).toEqual(['custodian']);
});
