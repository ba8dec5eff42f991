import type { Terms } from '../../../../../contracts/terms/terms';
import { lockFunds } from '../../../../../shared/platform/store/fund-locks';
import { GATHER_MS } from '../../../core/alerts/conditions';
import { type Db, type FundTransaction, fundTransaction, type Reconciler } from '../../../core/context/reconciler';
import { markDue } from '../../../core/storage/funds';
import { nameKey } from '../rules/model/limit-context';
import { rewindLimits } from '../storage/checks';

// One manager's funds. A fund reads the others' closes, but never takes their locks while it holds its own.

export type Version = Pick<Terms, 'effectiveFrom' | 'manager' | 'supervision' | 'currency'>;

export const membersOf = ({ db }: Db, manager: string) =>
  db
    .selectFrom('limit_families as member')
    .leftJoin('books', (join) => join.onRef('books.fund', '=', 'member.fund').on('books.side', '=', 'custodian'))
    .select(['member.fund', 'books.closed_through'])
    .where('member.manager', '=', manager)
    .orderBy('member.fund');

/** Has the manager's other funds checked again after `since`: at once if they are all as far, else when more have gathered. */
export async function wakeFamily(fundTx: FundTransaction, since: string): Promise<void> {
  const { db, fund, nowMs } = fundTx;
  for (const { manager } of await db
    .selectFrom('limit_families')
    .select('manager')
    .where('fund', '=', fund)
    .execute()) {
    const members = await membersOf(fundTx, manager).execute();
    if (members.length === 1) continue;
    const abreast = new Set(members.map(({ closed_through }) => closed_through)).size === 1;
    const due_at = nowMs + (abreast ? 0 : GATHER_MS);
    await db.insertInto('limit_wakes').values({ manager, fund, since, due_at }).execute();
  }
}

/** Files a fund under its manager, and starts to watch it, as its new terms say. They differ after `since`. */
export async function enrol(fundTx: FundTransaction, versions: readonly Terms[], since: string): Promise<void> {
  const { db, fund } = fundTx;
  await wakeFamily(fundTx, since);
  const slim = versions.map(
    ({ effectiveFrom, manager, supervision, currency }): Version => ({ effectiveFrom, manager, supervision, currency }),
  );
  // It stays filed under a manager that it has left, whose funds' earlier checks still count its holdings.
  await db
    .updateTable('limit_families')
    .set({ versions: JSON.stringify(slim) })
    .where('fund', '=', fund)
    .execute();
  for (const manager of new Set(versions.flatMap(({ manager }) => (manager ? nameKey(manager) : [])))) {
    await db
      .insertInto('limit_families')
      .values({ manager, fund, versions: JSON.stringify(slim) })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  await wakeFamily(fundTx, since);
  if (!versions.some(({ limits }) => limits?.length)) return;
  await db
    .insertInto('limit_watch')
    .values({ fund, settled: '' })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** A job. It passes on the changes of one manager's funds to the others. */
export async function passOnChanges(reconciler: Reconciler): Promise<boolean> {
  const { store, now } = reconciler;
  const due = store.db.selectFrom('limit_wakes').select('manager').where('due_at', '<=', now()).orderBy('due_at');
  const manager = (await due.limit(1).executeTakeFirst())?.manager;
  if (manager === undefined) return false;
  return store.transaction(async (tx) => {
    const members = await membersOf(tx, manager).execute();
    await lockFunds(
      tx,
      members.map(({ fund }) => fund),
    );
    const wakes = await tx.db.deleteFrom('limit_wakes').where('manager', '=', manager).returningAll().execute();
    for (const { fund, closed_through } of members) {
      const [since] = wakes.flatMap((wake) => (wake.fund === fund ? [] : wake.since)).sort();
      const fundTx = fundTransaction(tx, reconciler, fund);
      if (since !== undefined && since < (closed_through ?? '') && (await rewindLimits(fundTx, since)))
        await markDue(fundTx);
    }
    return true;
  });
}
