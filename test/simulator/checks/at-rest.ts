import { ok } from 'node:assert/strict';
import { MINUTE } from '../world/world';
import { alertsDue, checkAlerts, daysInDoubt, withdrawnWhileDiffering } from './alerts';
import { checkEvents, checkReports, checkTableDays } from './books';
import { checkProvisional } from './calendar';
import { checkCorrections } from './corrections';
import { checkDatedAhead, checkNotSilent } from './dates';
import { Firing } from './firing';
import { checkFundStates, stateOf } from './fund-states';
import { checkLimits } from './limits';
import { checkMethods } from './methods';
import { checkInstructions } from './payments';
import { checkPublications } from './publications';
import { checkReferenceData, checkRepeats } from './repeats';
import { replayed } from './replayed';
import { checkRestatements } from './restatements';

const MOST_MINUTES = 40;

/**
 * Gives the services the time that their manual asks for: a minute's back-off after a fault, half a minute to gather
 * an alert, and the retries of a page or of a correction. Nothing wakes a fund but its own row in the queue.
 */
async function comeToRest(world) {
  const retried = "select 1 from deliveries where status = 'waiting' union select 1 from approvals where send_at >= 0";
  const retrying = () => world.stage.disks.reconciler.rows(retried).length > 0;
  // Every deadline is on a half hour, and what follows from one has not all happened in the minute after it.
  const justAfterDeadline = () => world.nowMs % (30 * MINUTE) < 2 * MINUTE;
  await world.drain();
  for (let minutes = 0, quiet = 0; quiet < 2 || retrying() || justAfterDeadline(); minutes++) {
    quiet = retrying() ? 0 : quiet + 1;
    ok(minutes < MOST_MINUTES, `a page or a correction is still waiting after ${MOST_MINUTES} minutes with no faults`);
    world.nowMs += MINUTE;
    await world.drain();
  }
}

/** All that must hold of one fund that has terms. Returns what the checks across funds need. */
async function checkFund(run, fund, replays, firing) {
  const replay = replays.get(fund.fund);
  const days = await run.client.list(`/v1/funds/${fund.fund}/days`);
  run.world.note(
    () => `${fund.fund} is ${days.map((day) => `${day.date} ${day.outcome}${day.stale ? ' stale' : ''}`)}`,
  );
  checkTableDays(run, fund, replay);
  const served = await checkReports(run, fund, replay, days);
  await checkMethods(run, fund, replay);
  await checkLimits(run, fund, replays);
  await checkPublications(run, fund, replay, days);
  checkInstructions(run, fund);
  checkProvisional(run, fund, days, served, firing);
  checkRepeats(run, fund, served, firing);
  checkReferenceData(run, fund, replay, served);
  const unattributed = checkRestatements(run, fund, days, served, firing);
  return { days, unattributed, due: alertsDue(run, fund, replay, days), inDoubt: daysInDoubt(replay, days) };
}

/** Stops the faults for a while, and holds the services to all that must be true once they have caught up. */
export async function checkAtRest(run) {
  const { world, client } = run;
  world.calm = true;
  world.note(() => 'faults stop');
  await comeToRest(world);
  const [firing, listed, overview] = [
    await Firing.read(run),
    await client.list('/v1/funds'),
    await client.get('/v1/overview'),
  ];
  for (const fund of run.funds) await checkCorrections(run, fund, firing);
  checkEvents(run);
  const replays = new Map();
  for (const fund of run.funds) if (fund.versions.length > 0) replays.set(fund.fund, await replayed(run, fund));
  const [alerts, states] = [new Map(), new Map()];
  for (const fund of run.funds) {
    const replay = replays.get(fund.fund);
    const {
      days = [],
      unattributed = [],
      due = [],
      inDoubt = [],
    } = replay ? await checkFund(run, fund, replays, firing) : {};
    const { books } = listed.find((each) => each.fund === fund.fund) ?? {};
    checkDatedAhead(run, fund.fund, (side) => books?.[side].datedAhead, firing);
    checkNotSilent(run, fund, replay?.closed, days, firing);
    alerts.set(fund.fund, {
      due: fund.refusedBy.size > 0 ? [...due, ['events-refused']] : due,
      inDoubt,
      withdrawn: withdrawnWhileDiffering(days),
    });
    states.set(fund.fund, stateOf(fund, days, unattributed, firing));
  }
  checkDatedAhead(run, undefined, (side) => overview.marketDatedAhead[side], firing);
  checkAlerts(run, alerts, firing);
  await checkFundStates(run, states, listed, overview);
  world.note(() => 'all checks hold');
  world.calm = false;
}
