import type { FeeLine } from '../../../../../contracts/duties/fees';
import { doubtNote } from '../../../../../contracts/wording/calendar-doubt';
import { explainFeeProblem, FEE_NAMES } from '../../../../../contracts/wording/periods';

/** A sentence for each problem of a fee. */
export const describeFeeProblems = (line: FeeLine): string[] =>
  line.problems.map(
    (problem) =>
      `${FEE_NAMES[line.fee][0]}${line.class ? ` of class ${line.class}` : ''} for ${line.period}, due by ${line.payBy}${doubtNote(line.payByDoubt)}: ${explainFeeProblem(problem, problem.amount)[0]}`,
  );
