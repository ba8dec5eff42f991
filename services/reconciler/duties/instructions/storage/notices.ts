import type { Notice } from '../../../../../contracts/duties/authorisations';
import type { Db, FundTransaction } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import { subjectOfNotice } from '../rules/notice-access';
import type { NoticeEvent } from './audit-kinds';
import { INSTRUCTION_BODIES } from './tables';

export async function noticesOf({ db }: Db, fund: string): Promise<Notice[]> {
  const rows = await db.selectFrom('notices').select('body').where('fund', '=', fund).orderBy('id').execute();
  return rows.map(({ body }) => INSTRUCTION_BODIES.notices.body.read(body));
}

export async function saveNotice(tx: FundTransaction, notice: Notice, happened: NoticeEvent): Promise<Notice> {
  const body = INSTRUCTION_BODIES.notices.body.write(notice);
  await tx.db
    .insertInto('notices')
    .values({ fund: tx.fund, id: notice.id, body })
    .onConflict((conflict) => conflict.columns(['fund', 'id']).doUpdateSet({ body }))
    .execute();
  await record(tx, `notice.${happened}`, subjectOfNotice(notice.id), notice);
  tx.announce('fund');
  return notice;
}
