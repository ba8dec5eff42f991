import { todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { setCondition } from '../../core/alerts/conditions';
import { NEVER } from '../../core/context/duty';
import type { FundView } from '../../core/context/fund-view';
import type { FundTransaction } from '../../core/context/reconciler';
import { reviewRegister } from './actions/review';
import { largeHolderCondition } from './alerts/large-holder';
import { registerDays } from './storage/register-days';
import { latestSnapshot, shownSnapshot } from './storage/snapshots';

/** Reviews the days that are marked for it. Returns when the next register falls overdue. */
export async function watchRegisters(tx: FundTransaction, view: FundView): Promise<number> {
  await watchLargeHolders(tx, view.rules);
  let next = NEVER;
  for (const row of await registerDays(tx, tx.fund).where('watch', '=', 1).orderBy('date').execute())
    next = Math.min(next, (await reviewRegister(tx, view, row)).nextMs);
  return next;
}

/** A large holder is not a fault, and may stay for years. So the alert ends one working day after the register came. */
async function watchLargeHolders(tx: FundTransaction, rules: Rules): Promise<void> {
  const latest = await latestSnapshot(tx, tx.fund);
  if (!latest) return;
  const isRecent = todayFor(rules, tx.nowMs) <= workingDayAfter(rules.calendar, todayFor(rules, latest.sent_at));
  const condition = isRecent ? largeHolderCondition(tx.fund, latest.date, shownSnapshot(latest, rules)) : undefined;
  await setCondition(tx, 'large-holder', condition);
}
