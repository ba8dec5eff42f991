import { bothSides } from '../../contracts/primitives';
import { Random } from '../../services/cli/demo/random';
import { at } from '../service/harness';
import { checkAtRest } from './checks/at-rest';
import { verifyStores } from './checks/books';
import { checkUnbroken } from './checks/corrections';
import { checkCash } from './checks/payments';
import { calendarHappenings } from './script/calendar';
import { correctionHappenings } from './script/corrections';
import { feedHappenings } from './script/feeds';
import { castOf } from './script/funds';
import { mistakeHappenings } from './script/mistakes';
import { paymentHappenings } from './script/payments';
import { peopleHappenings } from './script/people';
import { receiptHappenings } from './script/receipts';
import { termsHappenings } from './script/terms';
import { topicHappenings } from './script/topics';
import { Client } from './world/client';
import { weatherOf } from './world/weather';
import { MINUTE, World } from './world/world';

/** A fund, with the simulator's own record of what it has been told took effect. The checks go by this. */
const withRecord = (fund) => ({
  ...fund,
  versions: [],
  holidays: [],
  knownMs: undefined,
  approved: [],
  withdrawn: new Set(),
  suspensions: [],
  acceptances: new Map(),
  refusedBy: new Set(),
  corrections: new Map(),
  advices: [],
  instructed: new Set(),
  paid: new Map(),
  judged: new Set(),
});

/**
 * Answers may come in another order than their commits. So where the record depends on that order, as with two
 * changes to the terms, each request waits for the answer to the one before.
 */
function oneAtATime(world) {
  const busy = new Set();
  return async (subject, work) => {
    while (busy.has(subject)) await world.churn(1);
    busy.add(subject);
    return work().finally(() => busy.delete(subject));
  };
}

function* happeningsOf(run, days) {
  const { random } = run.world;
  for (const fund of run.funds) {
    // Events may come before their fund's terms, and wait for them.
    const atMs =
      fund.kind !== 'paying' && random.oneIn(5)
        ? at(days[0], random.pick(['09:00', '09:00', '22:10']))
        : run.world.nowMs;
    yield* termsHappenings(run, fund, atMs);
    yield* mistakeHappenings(run, fund);
    yield* feedHappenings(run, fund);
    yield* calendarHappenings(run, fund);
    yield* correctionHappenings(run, fund);
    yield* peopleHappenings(run, fund);
    if (fund.kind === 'paying') yield* [...paymentHappenings(run, fund), ...receiptHappenings(run, fund)];
  }
  for (let count = random.between(0, 3); count > 0; count--) {
    const time = random.pick(['18:50', '19:05', '20:35', '21:05', '23:58']);
    yield { atMs: at(random.pick(days), time), check: () => checkAtRest(run) };
  }
  yield* topicHappenings(run, days);
  // `verify` may be run beside the services, so it must also be clean with work half done.
  if (random.oneIn(4)) {
    const atMs = at(random.pick(days), '15:00') + random.between(0, 480) * MINUTE;
    yield { atMs, check: () => run.world.aside(() => verifyStores(run.world.stage)) };
  }
}

/** The next check, or else all that is done at once before it. Each thing is done at its time or a little after. */
function nextOn(agenda, { crowdMs }) {
  const [first] = agenda.sort((a, b) => a.atMs - b.atMs);
  const end = first.check ? 1 : agenda.findIndex(({ atMs, check }) => check || atMs > first.atMs + crowdMs);
  return agenda.splice(0, end < 0 ? agenda.length : end);
}

async function play(stage, seed, { onTrace, weather, kinds }) {
  const random = new Random(`simulator/${seed}`);
  const { funds, takeOn, days } = castOf(random, kinds);
  const world = new World(stage, random, { ...weatherOf(random), ...weather }, at(takeOn, '08:00'), onTrace);
  const agenda = [];
  const run = {
    world,
    client: new Client(world),
    funds: funds.map(withRecord),
    accepted: bothSides(() => new Map()),
    asked: new Set(),
    /** The corrections that a book must hold whole or not at all, at every commit. */
    unbroken: [],
    serial: 0,
    inTurn: oneAtATime(world),
    schedule: (atMs, act) => agenda.push({ atMs, act }),
  };
  world.afterCommit = (service) => service !== 'reconciler' && checkUnbroken(run, service.replace('-book', ''));
  await world.start();
  for (const { kind } of funds) world.count(`fund, ${kind}`);
  agenda.push(...happeningsOf(run, days));

  while (agenda.length > 0) {
    const next = nextOn(agenda, world.weather);
    world.nowMs = Math.max(world.nowMs, next.at(-1).atMs);
    if (next[0].check) await next[0].check();
    else
      await world.together(
        'the script',
        next.map(({ act }) => act),
      );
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
 * may have `onTrace`, and `kinds` of fund and some `weather` to overrule the seed's.
 */
export async function simulate(stage, seed, options = {}) {
  try {
    return await play(stage, seed, options);
  } catch (error) {
    const what = error.name === 'AssertionError' ? error.message : error.stack;
    throw new Error(`seed ${seed} fails: ${what}\nReplay it with: npm run simulate -- --seed ${seed} --trace`);
  }
}
