import type { AlertReason } from '../../../../contracts/api/alerts';
import type { FeeLine, FeeProblem } from '../../../../contracts/duties/fees';
import type { Condition } from '../../core/storage/bodies';
import { describeFeeProblems } from './rules/describe-problems';

const REASONS: Record<FeeProblem['code'], AlertReason> = {
  overdue: 'fee-overdue',
  overpaid: 'fee-wrong-payment',
  'paid-early': 'fee-wrong-payment',
  underpaid: 'fee-wrong-payment',
  'payments-differ': 'fee-wrong-payment',
  'amounts-differ': 'fee-differs',
};

/** All that is wrong with the fees of one period, and that no one has accepted. */
export function feeCondition(fund: string, lines: readonly FeeLine[], today: string): Condition | undefined {
  const wrong = lines.filter(({ problems, accepted }) => problems.length > 0 && !accepted);
  if (!wrong[0]) return undefined;
  const reasons = [...new Set(wrong.flatMap(({ problems }) => problems.map(({ code }) => REASONS[code])))];
  // An underpayment can still be topped up, and a difference can wait until the figures are to be exchanged.
  const urgent = wrong.some(({ problems, exchangeBy }) =>
    problems.some(({ code }) => (code === 'amounts-differ' ? today > exchangeBy : code !== 'underpaid')),
  );
  const titles: [AlertReason, string][] = [
    ['fee-overdue', 'a fee is overdue'],
    ['fee-wrong-payment', 'a fee was paid wrongly'],
  ];
  const title = titles.find(([reason]) => reasons.includes(reason))?.[1] ?? "the two books' fees differ";
  return {
    fund,
    page: `funds/${encodeURIComponent(fund)}/fees`,
    bundle: `fees/${fund}/${wrong[0].period}`,
    severity: urgent ? 'critical' : 'warning',
    reasons,
    title: `${fund} ${wrong[0].period}: ${title}`,
    details: wrong.flatMap(describeFeeProblems),
  };
}
