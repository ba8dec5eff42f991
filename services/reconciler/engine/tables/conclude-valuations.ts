import type { BothSides } from '../../../../contracts/primitives';
import type { DayReport, Doubt, NotChecked } from '../../../../contracts/reports/report';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import type { Carry } from '../day/context/carry';
import type { AccrualBase, SheetMemory } from '../day/context/day-before';
import { reportOf, type StatementComparison, withProof } from './comparison';
import type { SheetFinding } from './sheet-breaks/sheet-finding';
import { withYesterday } from './yesterday/use-yesterday';

/** What comparing two balance sheets gives, whether they are tables' or books'. */
export interface ValuationComparison extends StatementComparison {
  findings: SheetFinding[];
  navCauses: string[];
  bases: BothSides<AccrualBase>;
  memory: SheetMemory;
}

export const onlySummed = (codes: readonly string[]): NotChecked[] =>
  codes.length > 0
    ? [
        {
          area: 'account',
          reason: `one side has a single balance for several sub-accounts of ${codes.join(', ')}, so only their sum was compared`,
        },
      ]
    : [];

/** The report of `compare` and of the service alike, with what the next day needs of it. */
export function concludeValuations(
  compared: ValuationComparison,
  doubts: readonly Doubt[],
  rules?: Rules,
): { report: DayReport; carried: Pick<Carry, 'balances' | 'navCauses' | 'tolerated' | 'dayBefore'> } {
  const { context, bases, navCauses } = compared;
  const { findings, dayBefore } = withYesterday(
    context,
    withProof(context, compared.findings, 'nav', doubts),
    bases,
    rules,
  );
  const report = reportOf({ ...compared, findings });
  return {
    report,
    carried: {
      balances: findings.map(({ id, firstSeen, area, key, anchor, causedBy }) => ({
        id,
        firstSeen,
        area,
        key,
        anchor,
        causedBy,
      })),
      navCauses,
      tolerated: report.tolerated.map(({ id }) => id),
      dayBefore: { ...dayBefore, sheets: compared.memory },
    },
  };
}
