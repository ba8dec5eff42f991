import { defined } from '../../../test/core/instrument-events';
import { rulesFor } from '../../../test/core/run-books';
import {
  cancelled,
  cash,
  closed,
  keepBook,
  MON,
  MON2,
  opened,
  priced,
  SAT,
  TUE,
  termsWith,
  WED,
} from '../../../test/core/small-fund';
import { MemoryEvents } from './memory-events';
import { nextDay } from './next-day';

test("the market's later definition replaces the fund's own, though both are from long before the take-on", async () => {
  const own = defined('BBB', 'share', { pricedAs: 'LISTED' });
  const ended = { ...own, id: 'ended', fund: undefined, date: '2024-05-06', lockedUntil: '2024-11-06' };
  expect((await keepBook([own, ended])).state.instruments).toBeUndefined();
  expect((await keepBook([own])).state.instruments).toHaveLength(1);
});

const interest = (id, amount, replaces) => cash('I1', amount, { id, replaces });

describe('corrections, in either order of arrival', () => {
  const original = interest('a', '1');

  test.each([
    ['a replacement takes the place of its target', [interest('b', '2', 'a')], 2],
    ['a cancellation voids its target', [cancelled('a')], 0],
    ['the end of a chain stands', [interest('c', '2', 'a'), interest('b', '4', 'c')], 4],
    ['voiding a correction does not revive its target', [interest('b', '2', 'a'), cancelled('b')], 0],
    ['nor does voiding a cancellation', [cancelled('a', { id: 'b' }), cancelled('b')], 0],
    ['of two replacements the greater id stands', [interest('c', '2', 'a'), interest('b', '4', 'a')], 2],
    ['a replacement whose target never comes is booked', [interest('b', '2', 'z')], 3],
    ['two events that replace each other are both void', [interest('b', '2', 'c'), interest('c', '4', 'b')], 1],
    ["a cancellation without a fund cannot reach a fund's event", [cancelled('a', { fund: undefined })], 1],
  ])('%s', async (_name, corrections, earned) => {
    for (const events of [[original, ...corrections], [original, ...corrections].reverse()]) {
      expect((await keepBook(events)).state.netAssets).toBe(`100000${earned}.00`);
    }
  });

  test('rival replacements flag the day', async () => {
    const { flags } = await keepBook([original, interest('b', '2', 'a'), interest('c', '4', 'a')]);
    expect(flags).toContainEqual({ code: 'contradiction', subject: 'a', value: 'c' });
  });

  test('a correction that moves an event to a later day restates both', async () => {
    const { days } = await keepBook([original, { ...interest('b', '2', 'a'), date: WED }], { until: WED });
    expect(days.map(({ state }) => state.netAssets)).toEqual(['1000000.00', '1000002.00']);
  });
});

test('an event dated on a weekend joins the Monday', async () => {
  const { days } = await keepBook([cash('I1', '5', { date: SAT })], { until: MON2 });
  expect(days.filter(({ records }) => records.movements.length > 0).map(({ date }) => date)).toEqual([MON2]);
});

describe('a running book', () => {
  async function tuesday(events, terms = termsWith()) {
    const feed = { own: new MemoryEvents(), market: new MemoryEvents() };
    for (const event of [opened(), ...events]) feed[event.fund ? 'own' : 'market'].add(event);
    const rules = rulesFor(terms);
    const takeOn = await nextDay(feed, undefined, rules);
    const { day, waiting } = takeOn.day ? await nextDay(feed, takeOn.day.state, rules) : takeOn;
    return day?.date ?? waiting.reason;
  }
  const market = priced({ AAA: '10' }, { fund: undefined, id: 'p' });
  const one = interest('a', '1');

  test.each([
    ['waits for day.closed', [one], 'day.closed has not arrived'],
    ['counts neither repeats nor market prices', [one, one, market, closed(TUE, { eventCount: 2 })], '1 have arrived'],
    ['counts voided events', [one, cancelled('a'), closed(TUE, { eventCount: 2 })], /^2025-03-04$/],
    ['waits for an awaited id', [one, closed(TUE, { awaits: ['a', 'p'] })], 'it awaits "p"'],
    ['finds awaited ids in both sets', [one, market, closed(TUE, { awaits: ['a', 'p'] })], /^2025-03-04$/],
    ['waits for terms that have the class', [cash('P', '1', { class: 'C' }), closed(TUE)], 'not a class of the terms'],
  ])('%s', async (_name, events, expected) => {
    expect(await tuesday(events)).toMatch(expected);
  });

  test('waits for terms that are in force at take-on', async () => {
    expect(await tuesday([], termsWith({ effectiveFrom: TUE }))).toContain(`on the take-on date, ${MON}`);
  });
});
