import { ok } from 'node:assert/strict';
import { SIDES } from '../../../contracts/primitives';
import { instruction } from '../../service/desk';
import { at } from '../../service/harness';
import { todayAt } from '../checks/routine';
import { MINUTE } from '../world/world';
import { send } from './feeds';

async function authorise({ client }, base) {
  const notice = { kind: 'authorisation', senders: [{ name: 'maker' }], reason: 'simulated' };
  const request = await client.post('maker', `${base}/approvals`, notice);
  if (!request) return;
  await client.post('checker', `/v1/approvals/${request.id}/approve`);
  await client.post('keeper', `${base}/notices/${request.id}/confirm`);
}

function onTopic({ world }, { fund }, message) {
  const text = JSON.stringify({ ...message, fund, sender: 'maker' });
  world.note(() => `the instructions topic gets ${text}`);
  world.broker.publish([{ topic: 'manager.instructions', body: Buffer.from(text) }]);
}

async function instruct(run, fund, base, item) {
  if (fund.versions.length === 0) return;
  if (run.world.random.oneIn(2)) onTopic(run, fund, { type: 'instruction.sent', ...item });
  else await run.client.post('maker', `${base}/instructions`, item);
  fund.instructed.add(item.id);
}

/** Whoever is told that an instruction is theirs to pay, pays it. The bank's record reaches each book in its own time. */
async function execute(run, fund, base, { id, amount }, user) {
  const { world } = run;
  if (!(await run.client.post(user, `${base}/instructions/${id}/execute`))) return;
  ok(!fund.paid.has(id), `cash spent twice: two people were both told to pay ${id}`);
  fund.paid.add(id);
  world.count('instruction paid');
  const payment = { type: 'cash.moved', fund: fund.fund, date: todayAt(world.nowMs), account: 'bank', ref: id };
  const event = { ...payment, id: `pay-${id}`, amount: `-${amount}`, purpose: 'expense' };
  const booked = [event];
  if (world.random.oneIn(3)) booked.push({ ...event, id: `pay-${id}-again`, replaces: event.id });
  for (const side of SIDES)
    for (const each of booked) run.schedule(world.nowMs + 8 * world.pause(), () => send(run, side, [each]));
}

/** Instructions for more than the fund has, which two people race to pay while the manager withdraws some. */
export function* paymentHappenings(run, fund) {
  const { random } = run.world;
  const base = `/v1/funds/${fund.fund}`;
  yield { atMs: at(fund.takeOn, '14:00'), act: () => authorise(run, base) };
  for (let serial = random.between(3, 7); serial > 0; serial--) {
    const payDate = random.pick(fund.days);
    const item = instruction(`P${serial}`, `${random.between(15, 50)}000${serial}.00`, { payDate });
    const sentMs = at(payDate, '09:00') + random.between(-1500, 500) * MINUTE;
    const later = () => Math.max(sentMs, at(payDate, '09:00')) + random.between(0, 600) * MINUTE;
    yield { atMs: sentMs, act: () => instruct(run, fund, base, item) };
    if (random.oneIn(4)) yield { atMs: later(), act: () => instruct(run, fund, base, item) };
    const raceMs = random.oneIn(2) ? later() : undefined;
    for (const user of ['keeper', 'teller'])
      yield { atMs: raceMs ?? later(), act: () => execute(run, fund, base, item, user) };
    if (!random.oneIn(4)) continue;
    const withdrawal = { type: 'instruction.withdrawn', id: item.id, reason: 'simulated' };
    yield { atMs: random.pick([sentMs, raceMs ?? later()]), act: async () => onTopic(run, fund, withdrawal) };
  }
}
