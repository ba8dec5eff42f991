import type { Rules } from '../../../../shared/accounting/terms/rules';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import type { Db, FundTransaction } from '../../core/context/reconciler';

/**
 * A fund's months grow with its age, and most steps change nothing that follows from them. So such a result is kept
 * for as long as the rules and its other `grounds` stay the same.
 */
export async function monthResult<T>(db: Db, fund: string, name: string, rules: Rules, grounds: unknown[]) {
  const basis = sha256(canonicalJson([rules.terms.versions, rules.calendar.stretches(), grounds]));
  const row = await db.db
    .selectFrom('month_results')
    .select('body')
    .where((eb) => eb.and({ fund, name, basis }))
    .executeTakeFirst();
  return {
    kept: row && (JSON.parse(row.body) as T),
    async keep(tx: FundTransaction, result: T): Promise<void> {
      const change = { basis, body: JSON.stringify(result) };
      await tx.db
        .insertInto('month_results')
        .values({ fund, name, ...change })
        .onConflict((conflict) => conflict.columns(['fund', 'name']).doUpdateSet(change))
        .execute();
    },
  };
}
