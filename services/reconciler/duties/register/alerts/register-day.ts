import type { RegisterDay } from '../../../../../contracts/duties/register';
import { SIDES } from '../../../../../contracts/primitives';
import { doubtNote } from '../../../../../contracts/wording/calendar-doubt';
import type { Condition } from '../../../core/storage/bodies';
import { differs } from '../rules/status';
import { pageOfRegister } from './page';

/** A register that is overdue or differs. Alerts go to chat rooms and pagers, so this gives totals and names no holder. */
export function registerCondition({ fund, date, status, required, units }: RegisterDay): Condition {
  const page = pageOfRegister(fund, date);
  if (status === 'overdue') {
    return {
      fund,
      page,
      bundle: `register-missing/${date}`,
      sharedTitle: `Holder registers of ${date} are overdue`,
      severity: 'warning',
      reasons: ['register-missing'],
      title: `${fund}'s holder register of ${date} is overdue`,
      details: required.map(
        ({ occasion, dueDate, dueDateDoubt, clause }) =>
          `For ${occasion}, due by ${dueDate}${doubtNote(dueDateDoubt)}${clause ? ` (${clause})` : ''}.`,
      ),
    };
  }
  return {
    fund,
    page,
    bundle: `register/${fund}/${date}`,
    severity: 'warning',
    reasons: ['register-differs'],
    title: `${fund}'s holder register of ${date} does not agree with the books`,
    details: units.filter(differs).map((item) => {
      const books = SIDES.map((side) => `the ${side} ${item[side] ?? 'has no such day'}`).join(', ');
      return `Class ${item.class}: the register has ${item.register} units, ${books}.`;
    }),
  };
}
