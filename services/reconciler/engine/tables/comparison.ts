import type { ClassReport, DayReport, NotChecked } from '../../../../contracts/reports/report';
import type { Decimal } from '../../../../shared/accounting/decimal/decimal';
import { breakOf, bridgeOf, outcomeOf } from '../day/4-report/conclusions';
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

export function reportOf(compared: StatementComparison): DayReport {
  const { context, findings, difference, notChecked, classes = [], matched = [], review = [] } = compared;
  const breaks = findings.map(breakOf);
  return {
    fund: context.terms.fund,
    date: context.date,
    outcome: outcomeOf(classes, breaks),
    classes,
    breaks,
    bridge: bridgeOf(findings, new Set(), difference, 0n),
    tolerated: [],
    matched,
    review,
    flags: [],
    overdue: [],
    notChecked,
  };
}
