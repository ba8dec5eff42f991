import { ok } from 'node:assert/strict';
import { MINUTE } from '../world/world';
import { alertsDue, checkAlerts, daysInDoubt } from './alerts';
import { checkEvents, checkReports } from './books';
import { checkLimits } from './limits';
import { checkMethods } from './methods';
import { checkInstructions } from './payments';
import { checkPublications } from './publications';
import { replayed } from './replayed';

const MOST_MINUTES = 40;

/**
 * Gives the services the time that their manual asks for: a minute's back-off after a fault, half a minute to gather
 * an alert, and the retries of a page. Nothing wakes a fund but its own row in the queue.
 */
async function comeToRest(world) {
  const paging = () =>
    world.stage.disks.reconciler.rows("select 1 from deliveries where status = 'waiting'").length > 0;
  // Every deadline is on a half hour, and what follows from one has not all happened in the minute after it.
  const justAfterDeadline = () => world.nowMs % (30 * MINUTE) < 2 * MINUTE;
  await world.drain();
  for (let minutes = 0; minutes < 2 || paging() || justAfterDeadline(); minutes++) {
    ok(minutes < MOST_MINUTES, `a page is still waiting after ${MOST_MINUTES} minutes with no faults`);
    world.nowMs += MINUTE;
    await world.drain();
  }
}

/** Stops the faults for a while, and holds the services to all that must be true once they have caught up. */
export async function checkAtRest(run) {
  const { world, client } = run;
  world.calm = true;
  world.note(() => 'faults stop');
  await comeToRest(world);
  checkEvents(run);
  const due = new Map();
  const inDoubt = [];
  const funds = run.funds.filter(({ versions }) => versions.length > 0);
  const replays = new Map();
  for (const fund of funds) replays.set(fund.fund, await replayed(run, fund));
  for (const fund of funds) {
    const replay = replays.get(fund.fund);
    const days = await client.list(`/v1/funds/${fund.fund}/days`);
    world.note(() => `${fund.fund} is ${days.map((day) => `${day.date} ${day.outcome}${day.stale ? ' stale' : ''}`)}`);
    await checkReports(run, fund, replay, days);
    await checkMethods(run, fund, replay);
    await checkLimits(run, fund, replays);
    await checkPublications(run, fund, replay, days);
    checkInstructions(run, fund);
    due.set(fund.fund, alertsDue(run, fund, replay, days));
    inDoubt.push(...daysInDoubt(replay, days));
  }
  await checkAlerts(run, due, inDoubt);
  world.note(() => 'all checks hold');
  world.calm = false;
}
