import type { AlertReason } from '../../../../contracts/api/alerts';
import type { Side } from '../../../../contracts/primitives';
import type { Break } from '../../../../contracts/reports/report';
import { type DayReport, worstLevel } from '../../../../contracts/reports/report';
import { disputedFigures } from '../../../../contracts/reports/stated-figures';
import { explainBreak } from '../../../../contracts/wording/breaks';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { CAUSE_NAMES } from '../../../../contracts/wording/causes';
import { withTrend } from '../../../../contracts/wording/yesterday';
import type { Deadlines } from '../../../../shared/accounting/terms/deadlines';
import { instant } from '../../../../shared/base/zone';
import { unitNavDiffers } from '../../engine/day/2-balances/nav-grades';
import type { Books } from '../context/fund-view';
import type { Condition } from '../storage/bodies';
import { waitingOf } from '../storage/funds';
import { rootCauses } from '../storage/reports';

const CAUSES_NAMED = 10;

export interface DayFacts {
  fund: string;
  date: string;
  nowMs: number;
  deadlines: Deadlines;
  published: boolean;
  suspended: boolean;
  /** The unit NAVs differ only by a tail difference, which is recorded but raises no alert. */
  tail: boolean;
  lacks: Side[];
  books: Books;
  report: DayReport | undefined;
}

const unpriced = (report?: DayReport) => report?.flags.filter(({ code }) => code === 'suspension-threshold') ?? [];

/** Whether so much has no price that two people are to decide on suspending valuation. */
export const maySuspend = (report: DayReport): boolean => unpriced(report).length > 0;

export const restsOnReport = (condition: Condition | undefined): boolean =>
  condition?.reasons.some((reason) => reason === 'nav-difference' || reason === 'suspension-threshold') ?? false;

/** All that is wrong with a fund's day, as one condition, so that a day is never more than one alert. */
export function dayCondition(facts: DayFacts, held: Condition | undefined): Condition | undefined {
  const { fund, date, nowMs, deadlines, published, suspended, lacks, books, report } = facts;
  const level = worstLevel(report?.classes ?? []);
  const disputed = report ? disputedFigures(report) : [];
  const navDiffers = unitNavDiffers({ level }) && !facts.tail;
  const differs = navDiffers || disputed.length > 0;
  const thresholds = suspended ? [] : unpriced(report);
  const running = !published && !suspended;
  const late = nowMs >= deadlines.publicationMs;
  // The first that holds gives the title.
  const tests: [AlertReason, boolean, string][] = [
    ['manager-prevailed', published && differs, "the manager's NAV was published, and the custodian dissents"],
    ['deadline-missed', running && late, 'the deadline has passed, and the NAV is held'],
    ['valuation-suspended', !published && suspended, 'valuation is suspended, and the NAV is held'],
    ['suspension-threshold', thresholds.length > 0, 'so much has no price that valuation may have to be suspended'],
    [
      'nav-difference',
      differs,
      navDiffers ? `the unit NAVs differ, at level ${level}` : 'a figure that is to be published differs',
    ],
    [
      'feed-missing',
      !suspended && lacks.length > 0 && nowMs >= deadlines.feedMs,
      `no closed day from the ${lacks.join(' or the ')}`,
    ],
    [
      'deadline-near',
      running && !late && nowMs >= deadlines.warningMs,
      'the deadline is near, and no NAV is published',
    ],
  ];
  const holding = tests.filter(([, holds]) => holds);
  if (!holding[0]) return undefined;
  const reasons = holding.map(([reason]) => reason);
  const urgent = ['manager-prevailed', 'deadline-missed', 'deadline-near'].some((reason) =>
    reasons.includes(reason as AlertReason),
  );

  const roots = report ? rootCauses(report) : [];
  const waits = lacks.map((side) => {
    if (books[side].closed_through > date)
      return `The ${side}'s book has no valuation table for the day, and has gone on without it. Later days do not wait.`;
    const waiting = waitingOf(books[side]);
    return `The ${side}'s book has not closed the day${waiting ? `: ${waiting.reason}` : ''}.`;
  });
  const navs = (report?.classes ?? [])
    .filter(unitNavDiffers)
    .map(
      (item) =>
        `Class ${item.class}: ${item.manager.unitNav} at the manager, ${item.custodian.unitNav} at the custodian (${item.level}).`,
    );
  const more = roots.length > CAUSES_NAMED ? [`And ${roots.length - CAUSES_NAMED} more root causes.`] : [];
  return {
    fund,
    date,
    ...bundleOf(facts, held, differs && roots[0]?.differences.some(({ field }) => field === 'close') === true),
    severity:
      urgent || (running && thresholds.length > 0) || level === 'report' || level === 'announce'
        ? 'critical'
        : 'warning',
    reasons,
    title: `${fund} ${date}: ${holding[0][2]}`,
    details: [
      ...waits,
      ...thresholds.map(({ message }) => message),
      ...navs,
      ...disputed.flatMap(({ summary, causedBy }) => (causedBy.length > 0 ? summary : [])),
      ...roots.slice(0, CAUSES_NAMED).map(causeLine),
      ...more,
      ...(published ? [] : [`The deadline is ${instant(deadlines.publicationMs)}${doubtNote(deadlines.doubt)}.`]),
      ...(deadlines.doubt && reasons.includes('feed-missing')
        ? [`The feeds were due at ${instant(deadlines.feedMs)}${doubtNote(deadlines.doubt)}.`]
        : []),
    ],
  };
}

/** A cause that two tables show is told in Chinese too, as it is the fund's accountant who must mend it. */
function causeLine(root: Break & { effect: string }): string {
  const effect = `Effect on net assets: ${root.effect}.`;
  if (!root.cause) return `${root.summary} ${effect}`;
  const [en, zh] = CAUSE_NAMES[root.cause];
  return `[${en}] ${withTrend(root.summary, root, 'en')} ${effect}【${zh}】${withTrend(explainBreak(root, 'zh'), root, 'zh')}`;
}

/** A bad price or a feed that is down strikes many funds at once, and is one thing to mend. */
function bundleOf(
  { fund, date, lacks, suspended }: DayFacts,
  held: Condition | undefined,
  byPrice: boolean,
): Pick<Condition, 'bundle' | 'sharedTitle'> {
  // A day that already has an alert of its own keeps it. Moving it to a shared one would send on-call a false resolution.
  if (held && !held.sharedTitle) return { bundle: held.bundle };
  if (byPrice) return { bundle: `prices/${date}`, sharedTitle: `${date}: differing closing prices move the unit NAV` };
  if (lacks.length > 0 && !suspended) return { bundle: `feeds/${date}`, sharedTitle: `${date}: books have not closed` };
  return { bundle: `day/${fund}/${date}` };
}
