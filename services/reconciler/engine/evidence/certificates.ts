import type { DayReport } from '../../../../contracts/reports/report';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import { isDue } from '../day/4-report/cadence';
import type { Fact } from './facts';

export const countsCertificates = ({ kind, source }: Fact): boolean => kind === 'holdings' && source === 'count';

export function isCountDue(rules: Rules, date: string): boolean {
  const cadence = termsAt(rules, date).cadence?.certificates;
  return cadence !== undefined && rules.calendar.isTradingDay(date) === true && isDue(cadence, date, rules.calendar);
}

/** Lists physical certificates as not checked if they are due to be counted on the day and no count is recorded. */
export function withCertificates(report: DayReport, facts: readonly Fact[], rules: Rules): DayReport {
  const { date, notChecked = [] } = report;
  if (!isCountDue(rules, date) || facts.some((fact) => fact.date === date && countsCertificates(fact))) return report;
  const reason = 'physical certificates are due to be counted today, and no count is recorded';
  return { ...report, notChecked: [...notChecked, { area: 'position', certificates: true, reason }] };
}
