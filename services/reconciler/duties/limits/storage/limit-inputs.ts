import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { Db } from '../../../core/context/reconciler';
import type { LimitInputs } from '../rules/model/limit-context';
import { Lists } from '../rules/model/lists';
import { listsOf } from './lists';
import { otherFundsOn } from './other-funds';

/** Reads what the limits need on `date`. The manager's other funds are taken at their close of `closed`. */
export async function readLimitInputs(db: Db, rules: Rules, date: string, closed = date): Promise<LimitInputs> {
  const terms = rules.terms.on(date);
  return {
    terms,
    valuationDays: rules.valuationDays,
    lists: new Lists(await listsOf(db, terms.fund)),
    otherFunds: await otherFundsOn(db, terms, closed),
  };
}
