import { CUSTODIANS } from '../../../../../contracts/api/access';
import type { SignOff } from '../../../../../contracts/duties/limit-results';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { conflict } from '../../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../../shared/base/input-error';
import type { ChangeKind, ChangeOf } from '../../../core/context/change-kind';
import type { Db } from '../../../core/context/reconciler';
import { requireRules } from '../../../core/storage/funds';
import type { Signed } from '../rules/evaluation/manual-checks';
import { checksOf, rewindLimits } from './checks';

/** The sign-offs of the days after one close and up to the next, oldest first. The approved requests are their store. */
export async function signOffsIn({ db }: Db, fund: string, after: string, through: string): Promise<Signed[]> {
  const rows = await db
    .selectFrom('approvals')
    .select(['id', 'change', 'requested_by', 'decided_by'])
    .where((eb) => eb.and({ fund, kind: 'sign-off', status: 'approved' }))
    .where('subject', '>', after)
    .where('subject', '<=', through)
    .orderBy('subject')
    .orderBy('decided_at')
    .orderBy('id')
    .execute();
  return rows.flatMap(({ id, change, requested_by, decided_by }) => {
    const { date, limits, outcome, reason }: ChangeOf<'sign-off'> = JSON.parse(change);
    const signOff: SignOff = { date, outcome, reason, by: [requested_by, decided_by ?? ''], approval: id };
    return limits.map((limit) => ({ limit, signOff }));
  });
}

export const signOffChange: ChangeKind<ChangeOf<'sign-off'>> = {
  async check(tx, { date, limits }) {
    const { fund } = tx;
    if (!(await checksOf(tx, fund).select('date').where('date', '=', date).limit(1).executeTakeFirst()))
      throw conflict('no-close', `no close of ${fund} on ${date} has been checked against limits`);
    const inForce = (await requireRules(tx, fund)).terms.on(date).limits ?? [];
    for (const [index, name] of limits.entries()) {
      if (inForce.some(({ id, shape }) => id === name && shape === 'manual')) continue;
      const field = `limits[${index}]`;
      throw new InputError(
        'request-invalid',
        `${field} is ${quoted(name)}, which is no manual check on ${date}`,
        field,
      );
    }
    const replaced = (await signOffsIn(tx, fund, addDays(date, -1), date)).filter(({ limit }) =>
      limits.includes(limit),
    );
    return { subject: date, basis: String(replaced.at(-1)?.signOff.approval ?? '') };
  },
  async apply(tx, { date }) {
    await rewindLimits(tx, addDays(date, -1));
  },
  approvers: () => CUSTODIANS,
};
