import { SIDES } from '../../../../contracts/primitives';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { todayFor } from '../../../../shared/accounting/terms/deadlines';
import { termsAt } from '../../../../shared/accounting/terms/rules';
import { groupBy } from '../../../../shared/base/collections';
import { setConditions, subjectsWrong } from '../../core/alerts/conditions';
import type { FundView } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { recordsAbout } from '../../core/storage/audit';
import type { Condition } from '../../core/storage/bodies';
import { isRestating } from '../../core/storage/funds';
import { acceptancesOf, FEES_SUBJECT } from '../fees/acceptances';
import { checkFees } from '../fees/check-fees';
import { feeCondition } from '../fees/fee-condition';
import { actsOf, recordAct, STATEMENTS_SUBJECT } from './acts';
import { monthResult } from './month-results';
import { periodCondition } from './period-condition';
import { listPeriods, type PeriodFacts, servedPeriod, statementsOf } from './served-period';
import { deadlinesFor } from './sign-off';
import { keepMonths, takeChangedFrom } from './stored-months';

const PREFIX = 'periods/';
const [FEES, STATEMENTS] = [`${PREFIX}fees/`, `${PREFIX}statements/`];
/** No deadline, with its review, is further than this from its period's end. */
const LONGEST_DAYS = 800;

/**
 * States what is wrong with a fund's fees and statements. It runs once the fund has caught up, and at its midnight.
 * Returns whether it needs another step.
 */
export async function watchPeriods(tx: FundTransaction, { row, books, rules }: FundView): Promise<boolean> {
  const { fund, nowMs } = tx;
  // Half-way through a restatement a book lacks days that it is about to have again.
  if (SIDES.some((side) => isRestating(books[side]) || books[side].digest !== books[side].adopted)) return false;
  if (!rules.terms.versions.some(({ feePayments, statements }) => feePayments ?? statements)) {
    await setConditions(tx, PREFIX, new Map());
    return false;
  }
  const [today, since] = [todayFor(rules, nowMs), todayFor(rules, row.since ?? nowMs)];
  const grounds = [today, ...SIDES.map((side) => books[side].adopted), ...(await latestActs(tx))];
  const watched = await monthResult<true>(tx, fund, 'watched', rules, grounds);
  if (watched.kept) return false;

  const [manager, custodian] = [await keepMonths(tx, 'manager'), await keepMonths(tx, 'custodian')];
  if (!manager || !custodian) return true;
  const months = { manager, custodian };
  const conditions = new Map<string, Condition | undefined>();
  const fees = checkFees(months, rules, await acceptancesOf(tx, fund)).filter(
    ({ end, payBy }) => payBy >= since && termsAt(rules, end).feePayments,
  );
  for (const [period, lines] of groupBy(fees, (line) => line.period))
    conditions.set(FEES + period, feeCondition(fund, lines, today));

  const facts = { rules, today, months, acts: await actsOf(tx, fund) };
  const alerting = await subjectsWrong(tx, STATEMENTS);
  const [lookFrom = ''] = [addDays(today, -LONGEST_DAYS), await takeChangedFrom(tx)].sort();
  const mayHaveChanged = (id: string, end: string) => end >= lookFrom || alerting.includes(STATEMENTS + id);
  for await (const [id, condition] of reviewStatements(tx, facts, since, mayHaveChanged))
    conditions.set(STATEMENTS + id, condition);
  await setConditions(tx, PREFIX, conditions);
  await watched.keep(tx, true);
  return false;
}

/** Where the last acceptance of a fee and the last act on statements stand in the audit chain. */
async function latestActs(tx: FundTransaction): Promise<number[]> {
  const latest = async (subject: string) => {
    const records = recordsAbout(tx, tx.fund, subject).clearOrderBy().orderBy('seq', 'desc');
    return (await records.limit(1).executeTakeFirst())?.seq ?? 0;
  };
  return [await latest(FEES_SUBJECT), await latest(STATEMENTS_SUBJECT)];
}

async function* reviewStatements(
  tx: FundTransaction,
  facts: PeriodFacts,
  since: string,
  mayHaveChanged: (id: string, end: string) => boolean,
): AsyncGenerator<[string, Condition | undefined]> {
  const { rules, today } = facts;
  for (const period of listPeriods(facts)) {
    if (!mayHaveChanged(period.id, period.end)) continue;
    const live = period.end <= today && (deadlinesFor(rules, period)?.dueBy.date ?? '') >= since;
    if (!live && !facts.acts.has(period.id)) continue;
    const served = servedPeriod(facts, period);
    const sinceSubmission = served.acts.slice(served.acts.findLastIndex(({ kind }) => kind === 'submitted'));
    if (served.status === 'manager-prevailed' && !sinceSubmission.some(({ kind }) => kind === 'prevailed'))
      await recordAct(tx, 'prevailed', statementsOf(facts, period));
    yield [period.id, periodCondition(served, rules, today, live)];
  }
}
