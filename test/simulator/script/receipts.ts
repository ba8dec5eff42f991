import { equal } from 'node:assert/strict';
import { at } from '../../service/harness';
import { MINUTE } from '../world/world';

/** Together they are under one yuan, so they pay for no instruction that the opening cash does not. */
const AMOUNTS = ['0.10', '0.20', '0.30'];

async function advise({ client, world }, fund, amount) {
  const advice = { account: 'bank', amount, purpose: 'interest' };
  const { status, body: receipt } = await client.call('keeper', 'PUT', `/v1/funds/${fund.fund}/receipts/R1`, advice);
  // The book has closed the day, or is not taken on and so has no account.
  if (status === 409 || receipt.field === 'account') return;
  equal(status, 200, `a receipt was refused: ${receipt.detail}`);
  fund.advices.push({ amount, receipt });
  world.count(receipt.amount === amount ? 'receipt counted' : 'receipt held');
}

/** Cash is advised several times under one reference, with the same amount or another. */
export function* receiptHappenings(run, fund) {
  const { random } = run.world;
  const firstMs = at(random.pick(fund.days), '09:00');
  for (let count = random.pick([0, 2, 4]); count > 0; count--) {
    const amount = random.pick(AMOUNTS);
    yield { atMs: firstMs + random.between(0, random.pick([1, 300])) * MINUTE, act: () => advise(run, fund, amount) };
  }
}
