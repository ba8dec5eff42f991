import { SIDES } from '../../../../contracts/primitives';
import { deadlinesOf, todayFor } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { setCondition } from '../alerts/conditions';
import { Ageing, bodyOf, lastSeenOf } from '../breaks/tracked-break';
import { type Books, type FundView, isLive } from '../context/fund-view';
import type { FundTransaction } from '../context/reconciler';
import { checkHasTerms } from '../publishing/cannot-publish';
import type { Condition } from '../storage/bodies';
import { isRestating, waitingOf } from '../storage/funds';
import { calendarCondition } from './calendar-condition';
import { uncountedCertificates } from './certificates-condition';
import { datedAheadCondition } from './dated-ahead';
import { rankFund } from './fund-state';
import { watchRestatements } from './restated-condition';

const BREAKS_NAMED = 10;

/** States what is wrong with a fund as a whole. A fund with no terms can still have refused events. */
export async function checkFund(
  tx: FundTransaction,
  { row, books, rules }: Omit<FundView, 'rules'> & { rules?: Rules },
) {
  await setCondition(tx, 'refused', refusedEvents(tx.fund, books));
  await setCondition(tx, 'ahead', datedAheadCondition(tx.fund, books));
  const waits = SIDES.flatMap((side) => waitingOf(books[side]) ?? []);
  const faults = waits.filter(({ code }) => code === 'fault').map(({ reason }) => reason);
  await setCondition(tx, 'stopped', stopped(tx.fund, faults));
  if (!rules) return checkHasTerms(tx, books);
  await watchRestatements(tx);
  await setCondition(tx, 'calendar', calendarCondition(tx.fund, rules.calendar, todayFor(rules, tx.nowMs)));
  await setCondition(tx, 'aged', await agedBreaks(tx, { row, books, rules }));
  const restating = SIDES.some((side) => isRestating(books[side]));
  if (!restating && rules.terms.versions.some(({ cadence }) => cadence?.certificates))
    await setCondition(tx, 'certificates', await uncountedCertificates(tx, { row, books, rules }));
}

/** States that the reconciler itself keeps failing on a fund. */
export async function stopFund(tx: FundTransaction, fault: string): Promise<void> {
  await setCondition(tx, 'stopped', stopped(tx.fund, [fault]));
  await rankFund(tx);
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

async function agedBreaks(
  { db, fund, nowMs }: FundTransaction,
  { row, rules }: FundView,
): Promise<Condition | undefined> {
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
