import { conflict, found } from '../../../../shared/base/domain-error';
import { toFree } from '../../core/context/approver';
import type { ChangeKind, ChangeOf } from '../../core/context/change-kind';
import { requireRules } from '../../core/storage/funds';
import { changeDay, registerDay } from './register-days';
import { basisOf, standingOf, subjectOfRegister } from './standing';

/** Lets a register go unsent, or stand with its difference. */
export const registerWaiver: ChangeKind<ChangeOf<'waive-register'>> = {
  async check(tx, { date }) {
    const { fund, nowMs } = tx;
    const row = found(await registerDay(tx, fund, date), `no register of ${fund} is required or kept for ${date}`);
    const { status } = standingOf(row, await requireRules(tx, fund), nowMs);
    if (!['due', 'overdue', 'differs'].includes(status))
      throw conflict('nothing-to-waive', `the register of ${date} is ${status}`);
    return { subject: subjectOfRegister(date), basis: basisOf(row), acrossSides: await toFree(tx, 'manager') };
  },
  async apply(tx, { date }, { basis }) {
    await changeDay(tx, date, { waived: basis });
    tx.announce('fund');
  },
};
