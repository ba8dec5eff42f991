import { Random } from '../../services/cli/demo/model/random';
import { at } from '../service/harness';
import { checkAtRest } from './checks/at-rest';
import { verifyStores } from './checks/books';
import { checkUnbroken } from './checks/corrections';
import { checkCash } from './checks/payments';
import { runOf } from './run';
import { castOf } from './script/funds';
import { happeningsOf } from './script/happenings';
import { weatherOf } from './world/weather';
import { MINUTE, World } from './world/world';

/** The next check, or else all that is done at once before it. Each thing is done at its time or a little after. */
function nextOn(agenda, { crowdMs }) {
  const [first] = agenda.sort((a, b) => a.atMs - b.atMs);
  const end = first.check ? 1 : agenda.findIndex(({ atMs, check }) => check || atMs > first.atMs + crowdMs);
  return agenda.splice(0, end < 0 ? agenda.length : end);
}

async function play(stage, seed, { onTrace, weather, kinds, sure }) {
  const random = new Random(`simulator/${seed}`);
  const { funds, takeOn, days } = castOf(random, kinds);
  const world = new World(stage, random, { ...weatherOf(random), ...weather }, at(takeOn, '08:00'), onTrace);
  const run = runOf(world, funds, sure);
  const { agenda } = run;
  world.afterCommit = (service) => service !== 'reconciler' && checkUnbroken(run, service.replace('-book', ''));
  await world.start();
  for (const { kind } of funds) world.count(`fund, ${kind}`);
  agenda.push(...happeningsOf(run, days));

  while (agenda.length > 0) {
    const next = nextOn(agenda, world.weather);
    world.nowMs = Math.max(world.nowMs, next.at(-1).atMs);
    const acts = next.flatMap(({ act }) => act ?? []);
    await (acts.length > 0 ? world.together('the script', acts) : next[0].check());
    for (const fund of run.funds) if (fund.kind === 'paying') checkCash(run, fund);
    for (const _ of next) await world.churn();
  }
  world.nowMs += random.pick([0, 300, 1500]) * MINUTE;
  await checkAtRest(run);
  // The chain of no fund holds the id of a random token.
  for (const { chain, hash } of await world.aside(() => verifyStores(stage)))
    if (chain !== 'reconciler/') world.note(() => `${chain} ${hash}`);
  return world.tally;
}

/**
 * Plays one seed, and returns how often each kind of thing happened. A failure says how to play it again. `options`
 * may have `onTrace`, and overrule the seed with `kinds` of fund, some `weather`, and the name of a mistake or a
 * correction that is `sure` to happen.
 */
export async function simulate(stage, seed, options = {}) {
  try {
    return await play(stage, seed, options);
  } catch (error) {
    const what = error.name === 'AssertionError' ? error.message : error.stack;
    throw new Error(`seed ${seed} fails: ${what}\nReplay it with: npm run simulate -- --seed ${seed} --trace`);
  }
}
