import type { SignOff } from '../../../../../contracts/duties/limit-results';
import type { Db } from '../../../core/context/reconciler';
import { askedChange } from '../../../core/storage/bodies';
import type { SignedLimit } from '../rules/evaluation/manual-checks';

/** The sign-offs dated after `after` and up to `through`, oldest first. They are read from the approved requests. */
export async function signOffsIn({ db }: Db, fund: string, after: string, through: string): Promise<SignedLimit[]> {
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
    const { date, limits, outcome, reason } = askedChange({ change }, 'sign-off');
    const signOff: SignOff = { date, outcome, reason, by: [requested_by, decided_by ?? ''], approval: id };
    return limits.map((limit) => ({ limit, signOff }));
  });
}
