import type { ClassUnits, RegisterDay, RegisterStatus } from '../../../../../contracts/duties/register';
import { SIDES } from '../../../../../contracts/primitives';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { lateFrom } from './occasions';

interface DayFacts extends Pick<RegisterDay, 'required' | 'units'> {
  sent: boolean;
  waived: boolean;
  /** A book has changed since the units were compared, or has yet to reach the day. */
  awaitsReview: boolean;
}

/** Whether either book has other units of a class than the register. */
export const differs = (item: ClassUnits): boolean =>
  SIDES.some((side) => item[side] !== undefined && decimal(item[side]) !== decimal(item.register));

export function statusOf(day: DayFacts, rules: Rules, nowMs: number): RegisterStatus {
  if (day.waived) return 'waived';
  if (!day.sent) {
    const [earliest] = day.required;
    if (!earliest) return 'not-required';
    return nowMs >= lateFrom(earliest.dueDate, rules) ? 'overdue' : 'due';
  }
  if (day.units.some(differs)) return 'differs';
  const inBothBooks = day.units.every((item) => SIDES.every((side) => item[side] !== undefined));
  return inBothBooks && !day.awaitsReview ? 'agreed' : 'not-checked';
}
