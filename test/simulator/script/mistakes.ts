import { SIDES } from '../../../contracts/primitives';
import { addDays } from '../../../shared/accounting/calendar/date';
import { cancelled, confirmed, priced } from '../../core/small-fund';
import { at } from '../../service/harness';
import { MINUTE } from '../world/world';
import { send } from './feeds';

// Mistakes that both feeds can make alike, so that comparing the books does not show them.

const mistyped = (date) => `2062${date.slice(4)}`;
const someSides = (random) => random.pick([['manager'], ['custodian'], SIDES, SIDES]);
const evening = (random, date) => at(date, '15:00') + random.between(0, 480) * MINUTE;

/** Sends some books the wrong events, and most often the mending ones within a day or two. */
function* sentAndMended(run, atMs, sides, wrong, mending) {
  const { random } = run.world;
  const isLeft = random.oneIn(3);
  for (const side of sides) {
    yield { atMs: atMs + random.between(0, 30) * MINUTE, act: () => send(run, side, wrong) };
    if (isLeft || random.oneIn(6)) continue;
    yield { atMs: atMs + random.between(0, random.pick([60, 2000])) * MINUTE, act: () => send(run, side, mending) };
  }
}

function misdatedRecord(run, { fund, days }) {
  const { random } = run.world;
  const meant = random.pick(days);
  const date = random.pick([mistyped(meant), addDays(meant, 200)]);
  const id = `${fund}-misdated`;
  const wrong = random.oneIn(3)
    ? priced({ AAA: '11.00' }, { id, date, fund: undefined })
    : confirmed('AHEAD', '5000.00', { id, fund, date, kind: 'redemption', settleDate: date });
  const mending = random.oneIn(2)
    ? cancelled(id, { id: `${id}x`, fund: wrong.fund, date: meant })
    : { ...wrong, id: `${id}a`, replaces: id, date: meant };
  return sentAndMended(run, evening(random, meant), someSides(random), [wrong], [mending]);
}

const takeOnOf = ({ feeds }) => feeds.manager.find(({ type }) => type === 'fund.opened');

/** The first take-on that is sent has the wrong year. */
function neverTakenOn(run, fund) {
  const { random } = run.world;
  const [right, sides] = [takeOnOf(fund), someSides(random)];
  for (const side of sides) fund.feeds[side] = fund.feeds[side].filter(({ type }) => type !== 'fund.opened');
  const wrong = { ...right, date: mistyped(right.date) };
  const mending = { ...right, id: 'take-on-4', replaces: right.id };
  return sentAndMended(run, evening(random, random.pick([right.date, fund.days[0]])), sides, [wrong], [mending]);
}

/** The take-on of a fund that is running is given the wrong year, or is cancelled. */
function takeOnWithdrawn(run, fund) {
  const { random } = run.world;
  const right = takeOnOf(fund);
  const wrong = random.oneIn(4)
    ? cancelled(right.id, { id: 'take-on-3', fund: fund.fund, date: right.date })
    : { ...right, id: 'take-on-3', replaces: right.id, date: mistyped(right.date) };
  const mending = { ...right, id: 'take-on-4', replaces: wrong.id };
  return sentAndMended(run, evening(random, random.pick(fund.days)), someSides(random), [wrong], [mending]);
}

/** A day's records are sent again under new ids, mostly with the refs that they had. */
function* sentAgain(run, { fund, feeds, days }) {
  const { random } = run.world;
  const records = feeds.manager.filter(({ ref, date }) => ref && days.includes(date));
  if (records.length === 0) return;
  const { date } = random.pick(records);
  const suffix = random.oneIn(4) ? '-2' : '';
  const atMs = evening(random, date);
  for (const side of someSides(random)) {
    const copies = feeds[side]
      .filter((event) => event.ref && event.date === date)
      .map((event) => ({ ...event, id: `${event.id}-again`, ref: event.ref + suffix }));
    const mending = copies.map(({ id }) => cancelled(id, { id: `${id}x`, fund, date }));
    if (copies.length > 0) yield* sentAndMended(run, atMs, [side], copies, mending);
  }
}

/** The two books describe one security otherwise, in a field that no value rests on. */
function* describedOtherwise(run, { fund, feeds, takeOn, days }) {
  const { random } = run.world;
  const share = { id: 'AAA', type: 'instrument.defined', fund, date: takeOn, security: 'AAA', kind: 'share' };
  const [field, ...values] = random.pick([
    ['issuer', 'Bank of the East', 'Bank of the West'],
    ['marginRate', '0.12', '0.15'],
    ['rating', 'AAA', undefined],
  ]);
  const described = values.map((value) => ({ ...share, currency: 'CNY', [field]: value }));
  for (const [index, side] of SIDES.entries()) feeds[side].push(described[index]);
  const mending = { ...described[0], id: 'AAA-2', replaces: 'AAA' };
  if (random.oneIn(2)) yield { atMs: evening(random, random.pick(days)), act: () => send(run, 'custodian', [mending]) };
}

/** It may change the fund's feeds, so it comes before they are timed. */
export function* mistakeHappenings(run, fund) {
  const happens = (name, oneIn) => name === run.sure || run.world.random.oneIn(oneIn);
  if (!['paying', 'tables'].includes(fund.kind) && happens('sentAgain', 4)) yield* sentAgain(run, fund);
  if (fund.kind !== 'trading') return;
  if (happens('misdatedRecord', 6)) yield* misdatedRecord(run, fund);
  if (happens('neverTakenOn', 12)) yield* neverTakenOn(run, fund);
  else if (happens('takeOnWithdrawn', 10)) yield* takeOnWithdrawn(run, fund);
  if (!fund.terms.limits && happens('describedOtherwise', 3)) yield* describedOtherwise(run, fund);
}
