import type { BreachStanding } from '../../../contracts/duties/limit-cases';
import type { LimitResult } from '../../../contracts/duties/limit-results';
import { doubtNote } from '../../../contracts/wording/calendar-doubt';
import { explainFinding, explainMissing, explainUnseenDays, titleOf } from '../../../contracts/wording/limits';
import { groupBy, must } from '../../../shared/base/collections';
import type { LimitsOutcome } from './replay-limits';

const NAMED = 3;

const headed = (limit: LimitResult | BreachStanding): string =>
  `${titleOf(limit, 'en')}${limit.clause ? ` (${limit.clause})` : ''}`;

function resultLines(result: LimitResult): string[] {
  const { verdict, findings, missing, moreMissing = 0, manager, notBinding } = result;
  const shown = verdict === 'breach' ? findings.filter(({ state }) => state === 'outside') : findings.slice(0, 1);
  const unnamed = Math.max(0, missing.length - NAMED) + moreMissing;
  const lacks = missing.slice(0, NAMED).map((each) => explainMissing(each, 'en'));
  const notes = [
    ...(verdict === 'not-evaluated' ? [] : shown.map((finding) => explainFinding(finding, 'en'))),
    notBinding && `not binding: ${notBinding.reason}${notBinding.until ? `, until ${notBinding.until}` : ''}`,
    lacks.length > 0 && `lacks ${lacks.join('; ')}${unnamed > 0 ? `; and ${unnamed} more` : ''}`,
    manager &&
      `on the manager's book: ${[manager.verdict, ...manager.findings.slice(0, 1).map((each) => explainFinding(each, 'en'))].join(', ')}`,
  ];
  return [
    `  ${verdict.padEnd(14)}${headed(result)}`,
    ...notes.filter(Boolean).map((note) => `${' '.repeat(18)}${note}`),
  ];
}

function breachLines(breach: BreachStanding): string[] {
  const { status, cause, since, cureBy, endedOn, finding } = breach;
  const dates = [
    `${cause} since ${since}`,
    cureBy && `cure by ${cureBy}${doubtNote(breach.cureByDoubt)}`,
    endedOn && `ended ${endedOn}`,
  ];
  return [
    `  ${status.padEnd(14)}${headed(breach)}`,
    `${' '.repeat(18)}${explainFinding(finding, 'en')}; ${dates.filter(Boolean).join(', ')}`,
    ...explainUnseenDays(breach, 'en').map((sentence) => ' '.repeat(18) + sentence),
  ];
}

/** The last close's verdicts, then every breach of the period. Without `all`, what needs no attention is only counted. */
export function renderLimits({ days, breaches }: LimitsOutcome, all = false): string {
  const { date, results } = must(days.at(-1), 'a checked day');
  const counts = [...groupBy(results, ({ verdict }) => verdict)].map(([verdict, some]) => `${some.length} ${verdict}`);
  const notable = results.filter(
    ({ verdict, manager }) => all || manager || verdict === 'breach' || verdict === 'not-evaluated',
  );
  const lines = [
    `Limits on the custodian's book, ${date}: ${counts.sort().join(', ')}`,
    ...notable.flatMap(resultLines),
  ];
  if (breaches.length > 0) lines.push('', 'Breaches', ...breaches.flatMap(breachLines));
  return `\n${lines.join('\n')}\n`;
}
