import type { Notice } from '../../../../../contracts/duties/authorisations';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { recordUntyped } from '../../../core/storage/audit';
import { subjectOfNotice } from '../rules/notice-access';
import { bodiesOf } from './instructions';

export const noticesOf = ({ db }: Db, fund: string): Promise<Notice[]> =>
  bodiesOf<Notice>(db.selectFrom('notices').select('body').where('fund', '=', fund).orderBy('id'));

export async function saveNotice(tx: FundTransaction, notice: Notice, happened: string): Promise<Notice> {
  const body = JSON.stringify(notice);
  await tx.db
    .insertInto('notices')
    .values({ fund: tx.fund, id: notice.id, body })
    .onConflict((conflict) => conflict.columns(['fund', 'id']).doUpdateSet({ body }))
    .execute();
  await recordUntyped(tx, `notice.${happened}`, subjectOfNotice(notice.id), notice);
  tx.announce('fund');
  return notice;
}
