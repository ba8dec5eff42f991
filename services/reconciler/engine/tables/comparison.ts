import type { Area, ClassReport, DayReport, Doubt, NotChecked } from '../../../../contracts/reports/report';
import { PROOF } from '../../../../contracts/reports/stated-figures';
import { explainFileMessage } from '../../../../contracts/wording/file-messages';
import type { Decimal } from '../../../../shared/accounting/decimal/decimal';
import { breakOf, bridgeOf, outcomeOf, toleratedIds } from '../day/4-report/conclusions';
import type { DayContext } from '../day/context/day-context';
import type { Finding } from '../day/context/finding';

/** What comparing two statements of any kind gives. */
export interface StatementComparison extends Partial<Pick<DayReport, 'matched' | 'review'>> {
  context: DayContext;
  findings: Finding[];
  /** The name of the figure that the bridge explains, such as "net assets". */
  measure: string;
  /** That figure at the manager, less the same at the custodian. */
  difference: Decimal;
  classes?: ClassReport[];
  notChecked: NotChecked[];
}

/** Agreement between doubtful statements proves nothing, so it is reported as a break. */
export function withProof(context: DayContext, findings: Finding[], area: Area, [doubt]: readonly Doubt[]): Finding[] {
  if (!doubt || toleratedIds(findings, []).size < findings.length) return findings;
  const remarks = [{ en: `${doubt.message}.`, zh: `${explainFileMessage(doubt.message, 'zh')}。` }];
  return [
    ...findings,
    { ...context.balanceFinding(area, PROOF, [], []), remarks, ...(area === 'nav' && { cause: 'other' }) },
  ];
}

export function reportOf(compared: StatementComparison): DayReport {
  const { context, findings, difference, notChecked, classes = [], matched = [], review = [] } = compared;
  const tolerated = toleratedIds(findings, []);
  const breaks = findings.filter(({ id }) => !tolerated.has(id)).map(breakOf);
  return {
    fund: context.terms.fund,
    date: context.date,
    outcome: outcomeOf(classes, breaks),
    classes,
    breaks,
    bridge: bridgeOf(findings, tolerated, difference, 0n),
    tolerated: findings.filter(({ id }) => tolerated.has(id)).map(breakOf),
    matched,
    review,
    flags: [],
    overdue: [],
    notChecked,
  };
}
