import { bothSides } from '../../contracts/primitives';
import { Client } from './world/client';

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

/** What the script and the checks share during one seed. */
export function runOf(world, funds, sure) {
  const agenda = [];
  return {
    world,
    sure,
    client: new Client(world),
    funds: funds.map(withRecord),
    accepted: bothSides(() => new Map()),
    asked: new Set(),
    /** The corrections that a book must hold whole or not at all, at every commit. */
    unbroken: [],
    serial: 0,
    inTurn: oneAtATime(world),
    agenda,
    schedule: (atMs, act) => agenda.push({ atMs, act }),
  };
}
