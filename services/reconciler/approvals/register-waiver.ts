import { conflict, found } from '../../../shared/http/problem';
import { requireRules } from '../funds';
import { changeDay, registerDay } from '../register/register-days';
import { basisOf, standingOf, subjectOfRegister } from '../register/standing';
import type { ChangeKind, ChangeOf } from './kind';
import { toFree } from './sides';

/** Lets a register go unsent, or stand with its difference. */
export const registerWaiver: ChangeKind<ChangeOf<'waive-register'>> = {
  async check(work, { date }) {
    const { fund, nowMs } = work;
    const row = found(await registerDay(work, fund, date), `no register of ${fund} is required or kept for ${date}`);
    const { status } = standingOf(row, await requireRules(work, fund), nowMs);
    if (!['due', 'overdue', 'differs'].includes(status))
      throw conflict('nothing-to-waive', `the register of ${date} is ${status}`);
    return { subject: subjectOfRegister(date), basis: basisOf(row), acrossSides: await toFree(work, 'manager') };
  },
  async apply(work, { date }, { basis }) {
    await changeDay(work, date, { waived: basis });
    work.announce('fund');
  },
};
