import { SIDES } from '../../../contracts/primitives';
import type { Rules } from '../../../shared/terms/rules';
import { Ageing, bodyOf, lastSeenOf } from '../casework/tracked-break';
import { uncountedCertificates } from '../evidence/certificates';
import { type Books, isRestating, waitingOf } from '../funds';
import { deadlinesOf, todayFor } from '../publishing/deadlines';
import { rankFund } from '../publishing/fund-state';
import { type FundView, isLive } from '../publishing/review-day';
import type { Work } from '../reconciler';
import { calendarCondition } from './calendar-condition';
import { checkHasTerms } from './cannot-publish';
import { type Condition, setCondition } from './conditions';
import { datedAheadCondition } from './dated-ahead';
import { watchRestatements } from './restated-condition';

const BREAKS_NAMED = 10;

export { todayFor };

/** States what is wrong with a fund as a whole. A fund with no terms can still have refused events. */
export async function checkFund(work: Work, { row, books, rules }: Omit<FundView, 'rules'> & { rules?: Rules }) {
  await setCondition(work, 'refused', refusedEvents(work.fund, books));
  await setCondition(work, 'ahead', datedAheadCondition(work.fund, books));
  const waits = SIDES.flatMap((side) => waitingOf(books[side]) ?? []);
  const faults = waits.filter(({ code }) => code === 'fault').map(({ reason }) => reason);
  await setCondition(work, 'stopped', stopped(work.fund, faults));
  if (!rules) return checkHasTerms(work, books);
  await watchRestatements(work);
  await setCondition(work, 'calendar', calendarCondition(work.fund, rules.calendar, todayFor(rules, work.nowMs)));
  await setCondition(work, 'aged', await agedBreaks(work, { row, books, rules }));
  const restating = SIDES.some((side) => isRestating(books[side]));
  if (!restating && rules.terms.versions.some(({ cadence }) => cadence?.certificates))
    await setCondition(work, 'certificates', await uncountedCertificates(work, { row, books, rules }));
}

/** States that the reconciler itself keeps failing on a fund. */
export async function stopFund(work: Work, fault: string): Promise<void> {
  await setCondition(work, 'stopped', stopped(work.fund, [fault]));
  await rankFund(work);
}

export function stopped(fund: string, faults: string[]): Condition | undefined {
  if (faults.length === 0) return undefined;
  const title = `${fund} has stopped on a fault`;
  return {
    fund,
    bundle: 'stopped',
    sharedTitle: 'Funds have stopped on a fault',
    severity: 'critical',
    reasons: ['fund-stopped'],
    title,
    details: faults,
  };
}

function refusedEvents(fund: string, books: Books): Condition | undefined {
  const sides = SIDES.filter((side) => books[side].refusals > 0);
  if (sides.length === 0) return undefined;
  return {
    fund,
    bundle: 'refused',
    sharedTitle: 'Events were refused',
    severity: 'warning',
    reasons: ['events-refused'],
    title: fund ? `Events of ${fund} were refused` : 'Events of no known fund were refused',
    details: sides.map(
      (side) => `Refused by the ${side}'s book: ${books[side].refusals}. See /v1/books/${side}/refused.`,
    ),
  };
}

async function agedBreaks({ db, fund, nowMs }: Work, { row, rules }: FundView): Promise<Condition | undefined> {
  const open = db
    .selectFrom('breaks')
    .selectAll()
    .where('fund', '=', fund)
    .where('status', '=', 'open')
    .where('root', '=', 1);
  const ageing = new Ageing(nowMs);
  const aged = (await open.orderBy('first_seen').orderBy('id').limit(BREAKS_NAMED).execute())
    .map((item) => ({ item, ...ageing.of(item, rules) }))
    .filter(({ item, escalation }) => escalation > 0 && isLive(row, deadlinesOf(rules, lastSeenOf(item))));
  const [oldest] = aged;
  if (!oldest) return undefined;
  return {
    fund,
    bundle: `aged/${fund}`,
    severity: oldest.escalation > 1 ? 'critical' : 'warning',
    reasons: ['break-aged'],
    title: `${fund} has a break that has been open for ${oldest.ageDays} working days`,
    details: aged.map(
      ({ item }) => `Since ${item.first_seen}, with ${item.assignee ?? 'no one'}: ${bodyOf(item).summary}`,
    ),
  };
}
