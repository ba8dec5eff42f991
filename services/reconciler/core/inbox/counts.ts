import type { Expression, SqlBool } from 'kysely';
import type { InboxStatus } from '../../../../contracts/inbox/inbox';
import type { InboxCounts } from '../../../../contracts/reports/fund-views';
import { scrapedGauge } from '../../../../shared/platform/runtime/metrics';
import type { Db, Reconciler } from '../context/reconciler';
import { sourcesDown } from './source';

const UNFINISHED: InboxStatus[] = ['received', 'to-approve', 'waiting'];

const byStatus = ({ db }: Db) =>
  db
    .selectFrom('inbox_files')
    .select(({ fn }) => ['status', fn.countAll<number>().as('count')])
    .where('status', 'in', UNFINISHED)
    .groupBy('status');

const countOf = (rows: { status: InboxStatus; count: number }[], status: InboxStatus) =>
  rows.find((row) => row.status === status)?.count ?? 0;

export async function inboxCounts(db: Db, visible: Expression<SqlBool>, hasAllFunds: boolean): Promise<InboxCounts> {
  const rows = await byStatus(db).where(visible).execute();
  return {
    received: countOf(rows, 'received'),
    toApprove: countOf(rows, 'to-approve'),
    waiting: countOf(rows, 'waiting'),
    sourcesDown: hasAllFunds ? (await sourcesDown(db)).map(({ source, reason }) => ({ source, reason })) : [],
  };
}

export function addInboxMetrics({ metrics, store }: Reconciler): void {
  scrapedGauge(metrics, 'twinbook_inbox_files', 'Files of the inbox that are not yet placed.', ['status'], async () => {
    const rows = await byStatus(store).execute();
    return UNFINISHED.map((status) => [[status], countOf(rows, status)]);
  });
  scrapedGauge(metrics, 'twinbook_inbox_sources_down', 'Folders and mailboxes that cannot be read.', [], async () => [
    [[], (await sourcesDown(store)).length],
  ]);
}
