import { todayFor } from '../../../../../shared/accounting/terms/deadlines';
import type { Live } from '../../../../../shared/platform/live/live';
import type { Db } from '../../../core/context/reconciler';
import { requireRules } from '../../../core/storage/funds';
import { readBothMonths } from '../../months/storage/stored-months';
import type { PeriodFacts } from '../rules/served-period';
import { actsOf } from './acts';

export async function factsOf(
  db: Db,
  { live, now }: { live: Live; now(): number },
  fund: string,
): Promise<PeriodFacts> {
  const rules = await requireRules(db, fund);
  const months = await readBothMonths(db, live, fund);
  return { rules, today: todayFor(rules, now()), months, acts: await actsOf(db, fund) };
}
