import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { rulesFor } from '../../../test/core/run-books';
import { closed, MON, opened, termsWith } from '../../../test/core/small-fund';
import { addDays } from '../calendar/date';
import { standing } from '../feed/feed';
import { MemoryEvents } from '../feed/memory-events';
import { nextDay } from '../feed/next-day';
import { MarketDay } from '../market/market-day';
import { outstandingOn } from '../market/outstanding';
import { nextNarrowDay } from './narrow';
import { newsIn } from './news';
import { widen } from './widen';

const rules = rulesFor(termsWith());
const DAYS = 12;
const day = (min) => fc.integer({ min, max: DAYS }).map((days) => addDays(MON, days));
const security = fc.constantFrom('AAA', 'B', 'C', 'D', 'E');
const sometimes = (value, freq = 2) => fc.oneof({ arbitrary: fc.constant(undefined), weight: freq }, value);
const common = { date: day(-6), fund: sometimes(fc.constant('F1'), 4) };
const price = fc.constantFrom('9', '10.00', '11.5');

const anyEvent = fc.oneof(
  fc.record({
    ...common,
    type: fc.constant('prices.published'),
    prices: fc.dictionary(security, price, { minKeys: 1 }),
  }),
  fc.record({
    ...common,
    type: fc.constant('prices.published'),
    prices: fc.dictionary(security, price, { minKeys: 1 }),
    source: fc.constantFrom('close', 'technique', 'agreed'),
    until: sometimes(day(0)),
  }),
  fc.record({
    ...common,
    type: fc.constant('instrument.defined'),
    security,
    kind: fc.constant('share'),
    currency: fc.constant('CNY'),
    pricedAs: sometimes(security),
    unlisted: sometimes(fc.constant(true)),
    // Some are forgotten within these days.
    maturity: sometimes(day(-6).map((date) => addDays(date, -93))),
  }),
  fc.record({
    ...common,
    type: fc.constant('rates.published'),
    rates: fc.dictionary(fc.constantFrom('USD', 'HKD'), price),
  }),
  fc.record({
    ...common,
    type: fc.constant('action.announced'),
    security,
    kind: fc.constant('cash-dividend'),
    perShare: fc.constant('0.1'),
  }),
  day(1).chain((date) =>
    fc.record({
      type: fc.constant('trade.executed'),
      ...Object.fromEntries(
        Object.entries({ fund: 'F1', date, settleDate: date, ref: 'T', quantity: '10000', price: '10', fees: '0' }).map(
          ([field, value]) => [field, fc.constant(value)],
        ),
      ),
      security,
      side: fc.constantFrom('buy', 'sell'),
    }),
  ),
);

/** Works each market out from the one of `stepDays` before, as other funds' days make a book do. */
function historyOf(set, stepDays) {
  const eventsOn = async (date) => {
    const after = date > addDays(MON, -6) ? addDays(date, -stepDays) : '';
    const { events } = await standing(set, { after, through: date });
    return outstandingOn(date, [...(after ? await eventsOn(after) : []), ...events]);
  };
  return {
    on: async (date) => new MarketDay(date, await eventsOn(date)),
    between: (after, through) => newsIn(set, { after, through }),
  };
}

const plain = (value) => JSON.parse(JSON.stringify(value));

test('a narrow day, widened, is the day that the whole market gives', async () => {
  let narrower = 0;
  const property = fc.asyncProperty(
    fc.array(anyEvent, { minLength: 8, maxLength: 30 }),
    fc.integer({ min: 1, max: 5 }),
    async (events, stepDays) => {
      const feed = { own: new MemoryEvents(), market: new MemoryEvents() };
      const closings = Array.from({ length: DAYS }, (_, days) => closed(addDays(MON, days + 1)));
      for (const [index, event] of [opened(), ...closings, ...plain(events)].entries())
        feed[event.fund ? 'own' : 'market'].add({ id: `m${index}`, ...event });
      const history = historyOf(feed.market, stepDays);

      for (let whole, narrow; !whole?.waiting; ) {
        whole = await nextDay(feed, whole?.day.state, rules);
        narrow = await nextNarrowDay(feed, history, narrow?.day.state, rules);
        deepStrictEqual(narrow.waiting, whole.waiting);
        if (!whole.day) break;
        const { state } = narrow.day;
        const widened = state.market ? widen(state, await history.on(state.market), rules) : state;
        if (widened.closes.length > state.closes.length) narrower++;
        expect(plain({ ...narrow.day, state: { ...widened, market: undefined, unknown: undefined } })).toEqual(
          plain(whole.day),
        );
      }
    },
  );
  await fc.assert(property, { numRuns: 40 });
  expect(narrower).toBeGreaterThan(0);
});
