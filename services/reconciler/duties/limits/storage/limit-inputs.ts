import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { Db } from '../../../core/context/reconciler';
import { Lists, type Surroundings } from '../rules/model/limit-context';
import { listsOf } from './lists';
import { siblingsOn } from './other-funds';

/** What a day is judged by. The manager's other funds are taken at the close of `closed`. */
export async function surroundingsOn(db: Db, rules: Rules, date: string, closed = date): Promise<Surroundings> {
  const terms = rules.terms.on(date);
  return {
    terms,
    valuationDays: rules.valuationDays,
    lists: new Lists(await listsOf(db, terms.fund)),
    siblings: await siblingsOn(db, terms, closed),
  };
}
