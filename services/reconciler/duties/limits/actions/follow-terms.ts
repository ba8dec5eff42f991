import type { Terms } from '../../../../../contracts/terms/terms';
import type { FundTransaction } from '../../../core/context/reconciler';
import { nameKey } from '../rules/model/name-key';
import { LIMIT_BODIES, type TermsExcerpt } from '../storage/tables';
import { queueRecheck } from './recheck-other-funds';

/**
 * Lists the fund under each manager that its new terms name, and starts watching it if they have limits. The new terms
 * differ from the old after `since`.
 */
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
  // The fund stays listed under a former manager, whose other funds still count its holdings on earlier days.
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
