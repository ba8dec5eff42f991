import { mayUseFund, type User } from '../../../../contracts/api/access';
import type { Db } from '../context/reconciler';

/**
 * Whether a user may have an original. That of one table of a workbook is the whole workbook, so it needs the funds of
 * all its tables, and all funds while one of them is not known.
 */
export async function mayHaveOriginal({ db }: Db, user: Pick<User, 'funds'>, digest: string): Promise<boolean> {
  if (user.funds === 'all') return true;
  const parts = db.selectFrom('inbox_files').select('fund').distinct().where('digest', '=', digest);
  const rows = await parts.where('part', '<>', '').where('status', '<>', 'duplicate').execute();
  return rows.every(({ fund }) => mayUseFund(user, fund));
}
