import { lockFunds } from '../../../../../shared/platform/store/fund-locks';
import { GATHER_MS } from '../../../core/alerts/conditions';
import { type FundTransaction, fundTransaction, type Reconciler } from '../../../core/context/reconciler';
import { markDue } from '../../../core/storage/funds';
import { rewindLimits } from '../storage/checks';
import { fundsOfManager } from '../storage/other-funds';

// A limit can count the holdings of all of a manager's funds, so a change in one fund has the others checked again.
// That goes through a queue, because a fund must not take another fund's lock while it holds its own.

/**
 * Queues a new check of the manager's other funds for the days after `since`. It is due at once if all the funds have
 * closed the same day, and otherwise waits a little for more of them to close.
 */
export async function queueRecheck(fundTx: FundTransaction, since: string): Promise<void> {
  const { db, fund, nowMs } = fundTx;
  for (const { manager } of await db
    .selectFrom('limit_families')
    .select('manager')
    .where('fund', '=', fund)
    .execute()) {
    const funds = await fundsOfManager(fundTx, manager).execute();
    if (funds.length === 1) continue;
    const allAtSameClose = new Set(funds.map(({ closed_through }) => closed_through)).size === 1;
    const due_at = nowMs + (allAtSameClose ? 0 : GATHER_MS);
    await db.insertInto('limit_wakes').values({ manager, fund, since, due_at }).execute();
  }
}

/** Takes one manager's queued changes, and has the other funds checked again. Returns false if none was due. */
export async function recheckOtherFunds(reconciler: Reconciler): Promise<boolean> {
  const { store, now } = reconciler;
  const due = store.db.selectFrom('limit_wakes').select('manager').where('due_at', '<=', now()).orderBy('due_at');
  const manager = (await due.limit(1).executeTakeFirst())?.manager;
  if (manager === undefined) return false;
  return store.transaction(async (tx) => {
    const funds = await fundsOfManager(tx, manager).execute();
    await lockFunds(
      tx,
      funds.map(({ fund }) => fund),
    );
    const queued = await tx.db.deleteFrom('limit_wakes').where('manager', '=', manager).returningAll().execute();
    for (const { fund, closed_through } of funds) {
      const [since] = queued.flatMap((entry) => (entry.fund === fund ? [] : entry.since)).sort();
      const fundTx = fundTransaction(tx, reconciler, fund);
      if (since !== undefined && since < (closed_through ?? '') && (await rewindLimits(fundTx, since)))
        await markDue(fundTx);
    }
    return true;
  });
}
