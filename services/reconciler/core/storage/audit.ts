import type { User } from '../../../../contracts/api/access';
import type { AuditRecord } from '../../../../contracts/reports/fund-views';
import { instant } from '../../../../shared/base/zone';
import { linkHash } from '../../../../shared/platform/store/chain';
import type { Duty } from '../context/duty';
import type { Db, FundTransaction } from '../context/reconciler';
import type { RowOf } from '../schema/tables';

export const auditHash = (previous: string, row: Omit<RowOf<'audit'>, 'hash'>): string =>
  linkHash(previous, row.fund, row.seq, row.at, row.actor, row.kind, row.subject, row.detail);

export const chainHead = ({ db }: Db, fund: string) =>
  db
    .selectFrom('audit')
    .select(['seq', 'hash'])
    .where('fund', '=', fund)
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirst();

/** Appends to the fund's chain. `subject` is the day, break, user or calendar that the record is about. */
export async function record(tx: FundTransaction, kind: string, subject: string, detail: unknown): Promise<void> {
  const { fund, actor, nowMs } = tx;
  const head = await chainHead(tx, fund);
  const row = { fund, seq: (head?.seq ?? 0) + 1, at: nowMs, actor, kind, subject, detail: JSON.stringify(detail) };
  await tx.db
    .insertInto('audit')
    .values({ ...row, hash: auditHash(head?.hash ?? '', row) })
    .execute();
}

export const recordsAbout = ({ db }: Db, fund: string, subject: string) =>
  db.selectFrom('audit').selectAll().where('fund', '=', fund).where('subject', '=', subject).orderBy('seq');

export const auditRecord = (row: RowOf<'audit'>): AuditRecord => ({
  ...row,
  at: instant(row.at),
  detail: JSON.parse(row.detail),
});

/** A record as one reader may see it. One whose details are kept from them still has its place in the chain. */
export const auditRecordFor = (
  duties: readonly Duty[],
  reader: Pick<User, 'role'>,
  row: RowOf<'audit'>,
): AuditRecord =>
  duties.some((duty) => duty.hidesAuditOf?.(row.subject, reader))
    ? { ...auditRecord(row), detail: { withheld: true } }
    : auditRecord(row);
