import type { InstructionTerms } from '../../../contracts/terms/instructions';
import { InputError } from '../../base/input-error';
import { requireDistinct } from '../../base/schema';

/** Throws where the settings for instructions contradict themselves. */
export function checkInstructionTerms({ deadlines = [], workingHours = [] }: InstructionTerms, code: string): void {
  const refuse = (field: string, fault: string) => {
    throw new InputError(code, `instructions.${field} ${fault}`, `instructions.${field}`);
  };
  requireDistinct(
    deadlines.map(({ purpose }) => purpose),
    code,
    (index) => `instructions.deadlines[${index}].purpose`,
  );
  deadlines.forEach(({ by, paidBy = by }, index) => {
    if (paidBy < by) refuse(`deadlines[${index}].paidBy`, `is ${paidBy}, before the instruction is due at ${by}`);
  });
  workingHours.forEach(({ from, until }, index) => {
    if (until <= from) refuse(`workingHours[${index}].until`, `must be after ${from}`);
    if (from < (workingHours[index - 1]?.until ?? ''))
      refuse(`workingHours[${index}].from`, 'is before the span above it ends; list them in order');
  });
}
