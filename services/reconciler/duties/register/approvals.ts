import { conflict } from '../../../../shared/base/domain-error';
import { sideThatMustApprove } from '../../core/context/approver';
import type { ChangeKind, ChangeOf } from '../../core/context/change-kind';
import { requireRules } from '../../core/storage/funds';
import { subjectOfRegister } from './storage/audit';
import { changeDay, dayIn, requireRegisterDay, waiverBasis } from './storage/register-days';

/** Excuses a register that has not been sent, or one that differs from the books. */
export const registerWaiver: ChangeKind<ChangeOf<'waive-register'>> = {
  async check(tx, { date }) {
    const { fund, nowMs } = tx;
    const row = await requireRegisterDay(tx, fund, date);
    const { status } = dayIn(row, await requireRules(tx, fund), nowMs);
    if (!['due', 'overdue', 'differs'].includes(status))
      throw conflict('nothing-to-waive', `the register of ${date} is ${status}`);
    return {
      subject: subjectOfRegister(date),
      basis: waiverBasis(row),
      acrossSides: await sideThatMustApprove(tx, 'manager'),
    };
  },
  async apply(tx, { date }, { basis }) {
    await changeDay(tx, date, { waived: basis });
    tx.announce('fund');
  },
};
