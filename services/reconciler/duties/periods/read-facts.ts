import { todayFor } from '../../../../shared/accounting/terms/deadlines';
import type { Live } from '../../../../shared/platform/live/live';
import type { Db } from '../../core/context/reconciler';
import { requireRules } from '../../core/storage/funds';
import { actsOf } from './acts';
import type { PeriodFacts } from './served-period';
import { readMonths } from './stored-months';

export async function factsOf(
  db: Db,
  { live, now }: { live: Live; now(): number },
  fund: string,
): Promise<PeriodFacts> {
  const rules = await requireRules(db, fund);
  const source = { ...db, cached: live.cached.bind(live) };
  const months = {
    manager: await readMonths(source, fund, 'manager'),
    custodian: await readMonths(source, fund, 'custodian'),
  };
  return { rules, today: todayFor(rules, now()), months, acts: await actsOf(db, fund) };
}
