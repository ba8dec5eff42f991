import type { Terms } from '../../../../../contracts/terms/terms';
import type { FundTransaction } from '../../../core/context/reconciler';
import { nameKey } from '../rules/model/name-key';
import { LIMIT_BODIES, type TermsExcerpt } from '../storage/tables';
import { queueRecheck } from './recheck-other-funds';

/** Files a fund under its manager, and starts to watch it, as its new terms say. They differ after `since`. */
export async function followTerms(fundTx: FundTransaction, versions: readonly Terms[], since: string): Promise<void> {
  const { db, fund } = fundTx;
  await queueRecheck(fundTx, since);
  const excerpts = versions.map(
    ({ effectiveFrom, manager, supervision, currency }): TermsExcerpt => ({
      effectiveFrom,
      manager,
      supervision,
      currency,
    }),
  );
  const text = LIMIT_BODIES.limit_families.versions.write(excerpts);
  // It stays filed under a manager that it has left, whose funds' earlier checks still count its holdings.
  await db.updateTable('limit_families').set({ versions: text }).where('fund', '=', fund).execute();
  for (const manager of new Set(versions.flatMap(({ manager }) => (manager ? nameKey(manager) : [])))) {
    await db
      .insertInto('limit_families')
      .values({ manager, fund, versions: text })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
  await queueRecheck(fundTx, since);
  if (!versions.some(({ limits }) => limits?.length)) return;
  await db
    .insertInto('limit_watch')
    .values({ fund, settled: '' })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}
