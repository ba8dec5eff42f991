import { MIXED_DAYS, mixedEvents, mixedTakeOn, mixedTerms } from '../../../../test/core/mixed-fund';
import { loadBook, rulesFor } from '../../../../test/core/run-books';
import { closed, MON, TUE2 } from '../../../../test/core/small-fund';
import { closeAgain } from './close-again';
import { takeOnAsEvent } from './take-on-event';

const rules = rulesFor(mixedTerms());
const NOTHING = { added: [], voids: () => false };
const stored = (value) => JSON.parse(JSON.stringify(value));

async function daysOf(events) {
  const book = await loadBook([...events, closed(TUE2)], rules);
  const days = [];
  for await (const day of book.days()) days.push(stored(day));
  expect([book.refusals, book.stopped]).toEqual([[], undefined]);
  return days;
}

function expectTheSameAgain(days) {
  expect(days.map(({ date }) => date)).toEqual([MON, ...MIXED_DAYS]);
  days.forEach((day, index) => {
    const previous = days[index - 1]?.state;
    const again = closeAgain(day, previous && { stored: previous, now: previous }, NOTHING, rules);
    expect(stored([again.state, again.records, again.entitlements])).toEqual(
      stored([day.state, day.records, day.entitlements]),
    );
  });
}

test('closing any stored day again from its events gives the same book, at take-on too', async () => {
  expectTheSameAgain(await daysOf(mixedEvents()));
});

test('and so does a day that a table stands for, with its values off what its rates give', async () => {
  const table = { ...mixedTakeOn(), type: 'day.stated', date: MIXED_DAYS[2] };
  const days = await daysOf([...mixedEvents(), table]);
  expect(days[3].flags.map(({ code }) => code)).toContain('stated-value');
  expectTheSameAgain(days);
});

test("a take-on's foreign amounts, interest and dates come back as they were sent", async () => {
  const [sent, rebuilt] = [mixedTakeOn(), takeOnAsEvent((await daysOf(mixedEvents()))[0])];
  for (const list of ['cash', 'receivables', 'payables']) expect(rebuilt[list]).toEqual(sent[list]);
  expect(rebuilt.positions[1]).toEqual(sent.positions[1]);
});
