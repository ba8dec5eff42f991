import type { AlertReason } from '../../../../contracts/api/alerts';
import type { Breach } from '../../../../contracts/duties/limit-cases';
import type { LimitResult, LimitsReport } from '../../../../contracts/duties/limit-results';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { explainFinding, explainMissing, explainUnseenDays, titleOf } from '../../../../contracts/wording/limits';
import { deadlinesOf, todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { groupBy, must } from '../../../../shared/base/collections';
import { setConditions } from '../../core/alerts/conditions';
import { type FundView, isLive } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import type { Condition } from '../../core/storage/bodies';
import { breachesOf, breachIn } from './storage/breaches';

const MAX_DETAILS = 10;
/** How many trading days before its end a cure period starts to warn. */
const WARNING_DAYS = 2;

const pageOf = (fund: string) => `funds/${encodeURIComponent(fund)}/limits`;

function describe(breach: Breach): string {
  const { cause, since, cureBy, endedOn, status, replyBy, repliedOn, noticeOn } = breach;
  // An alert reaches people and channels that may not read the manager's other funds.
  const finding = { ...breach.finding, withheld: breach.finding.others !== undefined };
  const time =
    status === 'reportable'
      ? 'to be reported to the regulator'
      : cureBy
        ? `to be cured by ${cureBy}${doubtNote(breach.cureByDoubt)}`
        : 'no more may be added';
  const letters = noticeOn
    ? repliedOn
      ? 'The manager has replied.'
      : `A reply is due by ${replyBy}${doubtNote(breach.replyByDoubt)}.`
    : 'No notice has been given.';
  return `${explainFinding(finding, 'en')}. Cause: ${cause}. Since ${since}${endedOn ? `, until ${endedOn}` : ''}; ${time}. ${[...explainUnseenDays(breach, 'en'), letters].join(' ')}`;
}

function breachCondition(subject: string, breaches: Breach[], today: string, soon: string): Condition {
  const first = must(breaches[0], 'a breach');
  const { fund, clause } = first;
  const tests: [AlertReason, (breach: Breach) => boolean][] = [
    ['limit-breached', () => true],
    ['limit-reply-late', ({ replyBy = today, repliedOn }) => !repliedOn && replyBy < today],
    ['limit-cure-due', ({ status, cureBy = '9999' }) => status === 'open' && cureBy <= soon],
    ['limit-reportable', ({ status }) => status === 'reportable'],
  ];
  const reasons = tests.filter(([, applies]) => breaches.some(applies)).map(([reason]) => reason);
  return {
    fund,
    date: first.since,
    page: breaches.length > 1 ? pageOf(fund) : `breaches/${first.id}`,
    bundle: `${fund}/${subject}`,
    severity: reasons.includes('limit-reportable') ? 'critical' : 'warning',
    reasons,
    title: `${fund} has breached a limit: ${titleOf(first, 'en')}${clause ? ` (${clause})` : ''}`,
    details: breaches.slice(0, MAX_DETAILS).map(describe),
  };
}

/** True if only other funds' closes are missing. That raises no alert before the day's publication deadline. */
const onlyWaits = ({ missing }: LimitResult) => missing.every(({ what }) => what === 'other-closes');

function closeConditions({ fund, results }: LimitsReport, late: boolean): [string, Condition][] {
  const of = (reason: AlertReason, title: string, details: string[]): [string, Condition][] => {
    const body = { fund, page: pageOf(fund), reasons: [reason], title, details: details.slice(0, MAX_DETAILS) };
    return details.length > 0 ? [[reason, { ...body, bundle: `${fund}/${reason}`, severity: 'warning' }]] : [];
  };
  const notEvaluated = results.filter((result) => result.verdict === 'not-evaluated' && (late || !onlyWaits(result)));
  const lacks = ({ missing }: LimitResult) => missing.slice(0, 3).map((each) => explainMissing(each, 'en'));
  return [
    ...of(
      'limit-not-evaluated',
      `${fund} has limits that could not be evaluated`,
      notEvaluated.map((result) => `${titleOf(result, 'en')}: lacks ${lacks(result).join('; ')}.`),
    ),
    ...of(
      'limit-books-differ',
      `The two books of ${fund} give different verdicts on a limit`,
      results
        .filter(({ manager }) => manager)
        .map(
          (result) =>
            `${titleOf(result, 'en')}: ${result.verdict} on the custodian's, ${result.manager?.verdict} on the manager's.`,
        ),
    ),
  ];
}

/** Sets the fund's limit alerts. Returns the next moment, apart from midnight, at which time alone changes them. */
export async function alertOnLimits(tx: FundTransaction, { row, rules }: FundView, latest: LimitsReport | undefined) {
  const { fund, nowMs } = tx;
  const today = todayFor(rules, nowMs);
  const soon = workingDayAfter(rules.calendar, today, WARNING_DAYS);
  const live = (date: string) => isLive(row, deadlinesOf(rules, date));
  const rows = await breachesOf(tx, fund).where('status', 'in', ['open', 'reportable']).orderBy('id').execute();
  // One alert for each limit and first day, so that a new breach always alerts and fifty at once alert only once.
  const groups = groupBy(
    rows.map(breachIn).filter(({ through }) => live(through)),
    ({ limit, since }) => `limit-breach ${since} ${limit}`,
  );
  const deadlineMs = latest ? deadlinesOf(rules, latest.date).publicationMs : 0;
  const wanted = new Map([
    ...[...groups].map(([subject, breaches]) => [subject, breachCondition(subject, breaches, today, soon)] as const),
    ...(latest && live(latest.date) ? closeConditions(latest, nowMs >= deadlineMs) : []),
  ]);
  await setConditions(tx, 'limit-', wanted);
  return deadlineMs > nowMs && latest?.results.some(({ verdict }) => verdict === 'not-evaluated')
    ? deadlineMs
    : Infinity;
}
