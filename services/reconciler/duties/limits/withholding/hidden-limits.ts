import { mayUseFund, type User } from '../../../../../contracts/api/access';
import { loadRules } from '../../../../../shared/book/stored/rules';
import { commonTables } from '../../../../../shared/platform/store/retype';
import type { Db } from '../../../core/context/reconciler';
import { countsOtherFunds } from '../rules/counts-other-funds';

/** A user, or a channel. */
export type Audience = Pick<User, 'funds'>;

/** Whether the figures of the limit with this id are withheld. */
export type IsHidden = (limit: string) => boolean;

/**
 * Which of the fund's limits to hide. Undefined if the audience may read every fund that has ever shared a manager with
 * it.
 */
export async function hiddenLimitsOf(db: Db, audience: Audience, fund: string): Promise<IsHidden | undefined> {
  if (audience.funds === 'all') return undefined;
  const managers = db.db.selectFrom('limit_families').select('manager').where('fund', '=', fund);
  const related = await db.db.selectFrom('limit_families').select('fund').where('manager', 'in', managers).execute();
  if (related.every((member) => mayUseFund(audience, member.fund))) return undefined;
  const rules = await loadRules(commonTables(db), fund);
  return (limit) => countsOtherFunds(rules, limit);
}
