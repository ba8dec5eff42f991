import { ok } from 'node:assert/strict';
import { SIDES } from '../../../contracts/primitives';
import { at } from '../../service/harness';
import { instruction } from '../../service/instructed-fund';
import { todayAt } from '../checks/routine';
import { MINUTE } from '../world/world';
import { send } from './feeds';
import { ask } from './requests';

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
  // Whoever has paid it knows so, and is answered as before.
  if (fund.paid.get(id) === user) return;
  ok(!fund.paid.has(id), `cash spent twice: two people were both told to pay ${id}`);
  fund.paid.set(id, user);
  world.count('instruction paid');
  const payment = { type: 'cash.moved', fund: fund.fund, date: todayAt(world.nowMs), account: 'bank', ref: id };
  const event = { ...payment, id: `pay-${id}`, amount: `-${amount}`, purpose: 'expense' };
  const booked = [event];
  if (world.random.oneIn(3)) booked.push({ ...event, id: `repay-${id}`, replaces: event.id });
  for (const side of SIDES)
    for (const each of booked) run.schedule(world.nowMs + 8 * world.pause(), () => send(run, side, [each]));
}

/** One instruction, which two people race to pay while the manager may withdraw it. */
function* instructionHappenings(run, fund, base, item, sentMs) {
  const { random } = run.world;
  const later = () => Math.max(sentMs, at(item.payDate, '09:00')) + random.between(0, 600) * MINUTE;
  yield { atMs: sentMs, act: () => instruct(run, fund, base, item) };
  if (random.oneIn(4)) yield { atMs: later(), act: () => instruct(run, fund, base, item) };
  const raceMs = random.oneIn(2) ? later() : undefined;
  for (const user of ['keeper', 'teller'])
    yield { atMs: raceMs ?? later(), act: () => execute(run, fund, base, item, user) };
  if (!random.oneIn(4)) return;
  const withdrawal = { type: 'instruction.withdrawn', id: item.id, reason: 'simulated' };
  yield { atMs: random.pick([sentMs, raceMs ?? later()]), act: async () => onTopic(run, fund, withdrawal) };
}

async function release(run, fund, base, item) {
  const change = { kind: 'instruction', instruction: item.id, action: 'release' };
  const decisionMs = await ask(run, fund, change, { user: 'keeper' });
  if (decisionMs) run.schedule(decisionMs + run.world.pause(), () => execute(run, fund, base, item, 'teller'));
}

/** Instructions for more than the fund has. Each payment has an amount of its own, and some come under two ids. */
export function* paymentHappenings(run, fund) {
  const { random } = run.world;
  const base = `/v1/funds/${fund.fund}`;
  yield { atMs: at(fund.takeOn, '14:00'), act: () => authorise(run, base) };
  for (let serial = random.between(3, 6); serial > 0; serial--) {
    const payDate = random.pick(fund.days);
    const item = instruction(`P${serial}`, `${random.between(10, 45)}000${serial}.00`, { payDate });
    const sentMs = at(payDate, '09:00') + random.between(-1500, 500) * MINUTE;
    yield* instructionHappenings(run, fund, base, item, sentMs);
    if (!random.oneIn(3)) continue;
    const again = {
      ...item,
      id: `${item.id}-again`,
      payee: { ...item.payee, name: random.pick([item.payee.name, 'THE AUDITOR']) },
    };
    const againMs = sentMs + random.pick([0, 0, 30, 400]) * MINUTE;
    yield* instructionHappenings(run, fund, base, again, againMs);
    for (const each of random.oneIn(2) ? [item, again] : [])
      yield { atMs: againMs + random.between(1, 200) * MINUTE, act: () => release(run, fund, base, each) };
  }
}
