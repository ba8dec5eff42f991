import type { AlertReason } from '../../../../contracts/api/alerts';
import type { ServedPeriod } from '../../../../contracts/duties/periods';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import type { Condition } from '../../core/storage/bodies';

const LINES_NAMED = 10;
const AWAITED = {
  manager: "the manager's submission",
  custodian: "the custodian's review",
  agreement: 'agreement between the two sides',
};

/**
 * All that is wrong with a period's statements. `live` means that the period has ended, and that its deadline had not
 * passed when Twinbook first knew the fund. Any other period alerts only once someone has acted on it.
 */
export function periodCondition(
  served: ServedPeriod,
  rules: Rules,
  today: string,
  live: boolean,
): Condition | undefined {
  const { fund, period, end, status, awaits, nextDeadline, overdue, acts } = served;
  if (!awaits || (!live && acts.length === 0)) return undefined;
  const { warningDays = 2 } = termsAt(rules, end).statements ?? {};
  const warnFrom = nextDeadline && workingDayAfter(rules.calendar, nextDeadline, -warningDays);
  const near = !overdue && today > end && warnFrom !== undefined && today >= warnFrom;
  const by = `${nextDeadline}${doubtNote(served.nextDeadlineDoubt)}`;
  // The first that holds gives the title.
  const tests: [AlertReason, boolean, string][] = [
    ['statements-restated', status === 'out-of-date', 'a book was restated after the statements were submitted'],
    ['statements-overdue', overdue, `${AWAITED[awaits]} of the statements is overdue`],
    ['statements-differ', status === 'dissented', 'the custodian dissents from the statements'],
    ['statements-differ', served.agreement === 'differs', "the two books' statements differ"],
    ['statements-due', near, `${AWAITED[awaits]} of the statements is due by ${by}`],
  ];
  const holding = tests.filter(([, holds]) => holds);
  if (!holding[0]) return undefined;

  const differing = served.statements.flatMap(({ name, lines }) =>
    lines
      .filter(({ agreement }) => agreement === 'differs')
      .map(({ manager = [], custodian = [], ...line }) => {
        const column = manager.findIndex((figure, index) => figure !== custodian[index]);
        return `${name}, ${line.name}: ${manager.at(column)} at the manager, ${custodian.at(column)} at the custodian.`;
      }),
  );
  // Many funds' statements fall due on the same day, so their reminders share one alert.
  const shared = {
    bundle: `statements/${period}/${awaits}`,
    sharedTitle: `${period}: statements await ${AWAITED[awaits]}`,
  };
  return {
    fund,
    page: `funds/${encodeURIComponent(fund)}/periods/${period}`,
    ...(holding[0][0] === 'statements-due' ? shared : { bundle: `period/${fund}/${period}` }),
    severity: overdue ? 'critical' : 'warning',
    reasons: [...new Set(holding.map(([reason]) => reason))],
    title: `${fund} ${period}: ${holding[0][2]}`,
    details: [
      `It waits for ${AWAITED[awaits]}${nextDeadline ? `, by ${by}` : ''}.`,
      ...(served.agreement === 'not-checked' ? served.notes.map(({ en }) => en) : differing.slice(0, LINES_NAMED)),
    ],
  };
}
