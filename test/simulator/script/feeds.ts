import { equal } from 'node:assert/strict';
import { SIDES } from '../../../contracts/primitives';
import { groupBy } from '../../../shared/base/collections';
import { bodiesIn } from '../../service/event-blocks';
import { at } from '../../service/harness';
import { same } from '../checks/same';
import { MINUTE } from '../world/world';

const keyOf = ({ fund = '', id }) => `${fund}/${id}`;

/** Sends events by the route or the topic, and notes them as accepted once either has said so. */
export async function send({ world, client, accepted }, side, events) {
  const lines = events.map((event) => JSON.stringify(event));
  if (world.random.oneIn(3)) {
    world.note(() => `the ${side}'s topic gets ${lines.join(' ')}`);
    world.broker.publish(lines.map((line) => ({ topic: `${side}.events`, body: Buffer.from(line) })));
  } else {
    const receipt = await post(client, side, lines);
    same(receipt.refusals, [], 'sound events were refused');
    equal(receipt.accepted + receipt.duplicate, events.length);
  }
  for (const event of events) accepted[side].set(keyOf(event), event);
}

export function noteAccepted({ accepted }, side, events) {
  for (const event of events) {
    same(accepted[side].get(keyOf(event)) ?? event, event, `the ${side}'s book is said to have two events ${event.id}`);
    accepted[side].set(keyOf(event), event);
  }
}

const post = (client, side, lines) =>
  client.attempt('admin', 'POST', `/v1/books/${side}/events`, lines.join('\n'), 'application/x-ndjson');

/** An id that the book holds, with other content. The book must keep the first, and on-call must hear of it. */
async function sendConflict(run, fund, side) {
  const disk = run.world.stage.disks[`${side}-book`];
  const held = bodiesIn(disk.rows('select * from event_blocks where fund = ?', fund.fund)).sort();
  if (held.length === 0) return;
  const event = { ...JSON.parse(run.world.random.pick(held)), date: '2025-02-03' };
  const { accepted, refusals } = await post(run.client, side, [JSON.stringify(event)]);
  same([accepted, refusals.length], [0, 1], `a conflict with ${event.id} was not refused`);
  fund.refusedBy.add(side);
  run.world.count('conflict refused');
}

async function dismissRefusals({ client }, fund, side) {
  const refused = `/v1/books/${side}/refused`;
  for (const { id } of await client.list(`${refused}?fund=${fund.fund}&status=open`))
    await client.post('admin', `${refused}/${id}/dismiss`);
  fund.refusedBy.delete(side);
}

/** A day's `day.closed`. Some are never sent, and some are taken back, so that days are withdrawn. */
function closingOf(random, { fund }, date, events) {
  const closing = { id: `close-${date}`, type: 'day.closed', fund, date };
  const own = events.filter((event) => event.fund);
  const proof = random.pick([{}, { eventCount: own.length }, { awaits: events.map(({ id }) => id) }]);
  const cancelled = { id: `reopen-${date}`, type: 'event.cancelled', fund, date, target: closing.id };
  if (random.oneIn(40)) return { first: [], later: [] };
  const again = random.oneIn(4) ? [] : [{ ...closing, id: `close-again-${date}` }];
  return { first: [{ ...closing, ...proof }], later: random.oneIn(12) ? [cancelled, ...again] : [] };
}

/**
 * When each part of a fund's two feeds is sent: most before the deadlines, some between or after them, some twice, and
 * some before their day has come.
 */
export function* feedHappenings(run, fund) {
  const { random } = run.world;
  const lateness = random.pick([30, 8, 3]);
  const earliness = random.pick([1000, 1000, 6, 2]);
  const early = (date) => at(date, '00:00') - random.between(0, random.pick([3, 500, 5000])) * MINUTE;
  const onTime = (date) => at(date, '15:00') + random.between(0, 230) * MINUTE;
  const late = (date) => at(date, '19:00') + random.between(0, random.pick([120, 300, 3000])) * MINUTE;
  for (const side of SIDES) {
    const sending = (atMs, events) => ({ atMs, act: () => send(run, side, events) });
    const byDate = groupBy(fund.feeds[side], ({ date }) => date);
    const later = [...fund.later[side]];
    for (const date of new Set([...byDate.keys(), ...fund.days])) {
      const events = byDate.get(date) ?? [];
      const closing =
        fund.days.includes(date) && !fund.tableFed.includes(side)
          ? closingOf(random, fund, date, events)
          : { first: [], later: [] };
      later.push(...closing.later);
      const isEarly = random.oneIn(earliness);
      const parts = random.between(1, 3);
      for (const batch of groupBy([...events, ...closing.first], () => random.between(1, parts)).values()) {
        const when = isEarly && !random.oneIn(4) ? early : random.oneIn(lateness) ? late : onTime;
        yield sending(when(date), batch);
        if (random.oneIn(5)) yield sending(late(date), batch.toReversed());
      }
    }
    for (const event of later) yield sending(random.oneIn(5) ? onTime(event.date) : late(event.date), [event]);
    if (!random.oneIn(8)) continue;
    const atMs = onTime(random.pick(fund.days));
    yield { atMs, act: () => sendConflict(run, fund, side) };
    if (random.oneIn(2)) yield { atMs: atMs + 600 * MINUTE, act: () => dismissRefusals(run, fund, side) };
  }
}
