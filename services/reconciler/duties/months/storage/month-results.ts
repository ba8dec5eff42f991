import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { canonicalJson, sha256 } from '../../../../../shared/base/digest';
import { jsonColumn } from '../../../../../shared/platform/store/stored-body';
import type { Db, FundTransaction } from '../../../core/context/reconciler';

/**
 * Declares a cached result, of which each fund stores one under `name`. Reading a fund's months costs more as the fund
 * ages, so what is worked out from them is reused for as long as the rules and the other `inputs` stay the same.
 */
export function monthResult<T>(name: string) {
  const body = jsonColumn<T>();
  return async function lookUp({ db }: Db, fund: string, rules: Rules, inputs: unknown[]) {
    const basis = sha256(canonicalJson([rules.terms.versions, rules.calendar.stretches(), inputs]));
    const row = await db
      .selectFrom('month_results')
      .select('body')
      .where((eb) => eb.and({ fund, name, basis }))
      .executeTakeFirst();
    return {
      cached: row && body.read(row.body),
      async store(tx: FundTransaction, result: T): Promise<void> {
        const change = { basis, body: body.write(result) };
        await tx.db
          .insertInto('month_results')
          .values({ fund, name, ...change })
          .onConflict((conflict) => conflict.columns(['fund', 'name']).doUpdateSet(change))
          .execute();
      },
    };
  };
}
