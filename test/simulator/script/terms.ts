import { equal } from 'node:assert/strict';
import { FIRST_METHOD, NEWEST_METHOD } from '../../../contracts/terms/methods';
import { at } from '../../service/harness';
import { MINUTE } from '../world/world';
import { ask, decideLater, ORDERED } from './requests';

const setTerms = (run, fund, terms) => run.inTurn(ORDERED.terms, () => putTerms(run, fund, terms));

async function putTerms(run, fund, terms) {
  const { status, body } = await run.client.call('admin', 'PUT', `/v1/funds/${fund.fund}/terms`, terms);
  if (status === 202) return decideLater(run, fund, body.approval);
  equal(status, 200, `terms were refused: ${body.detail}`);
  fund.versions.push(terms);
  fund.knownMs ??= run.world.nowMs;
}

export function changeTerms(run, fund) {
  const { random } = run.world;
  const change = random.pick([
    { fees: { ...fund.terms.fees, custody: random.pick(['0.001', '0.365']) } },
    { tolerances: { 'cash-movement': { absolute: '0.05' } } },
    { deadlines: { feed: random.pick(['17:00', '20:00']), publication: random.pick(['20:30', '23:00']) } },
  ]);
  const effectiveFrom = random.oneIn(3) ? undefined : random.pick(fund.days);
  return setTerms(run, fund, { ...fund.terms, ...change, effectiveFrom });
}

/** A fund's first terms. Some start on the first method, and may move to the newest from a date, past or to come. */
export function* termsHappenings(run, fund, firstMs) {
  const { random } = run.world;
  const method = random.oneIn(3) ? FIRST_METHOD : undefined;
  yield { atMs: firstMs, act: () => setTerms(run, fund, { ...fund.terms, method }) };
  for (let count = method ? random.between(0, 2) : 0; count > 0; count--) {
    const from = random.pick(fund.days);
    const move = random.oneIn(2)
      ? () => ask(run, fund, { kind: 'move-method', method: NEWEST_METHOD, from })
      : () => setTerms(run, fund, { ...fund.terms, method: NEWEST_METHOD, effectiveFrom: from });
    const atMs = at(random.pick(fund.days), '12:00') + random.between(0, 600) * MINUTE;
    yield { atMs, act: async () => fund.versions.length > 0 && move() };
  }
}
