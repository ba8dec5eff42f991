import { decimal, format } from '../../../../shared/accounting/decimal/decimal';
import { todayFor, workingDayAfter } from '../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { setCondition } from '../../core/alerts/conditions';
import type { FundTransaction } from '../../core/context/reconciler';
import type { Condition } from '../../core/storage/bodies';
import { pageOfRegister, type SnapshotRow, shownSnapshot } from './standing';

/** It goes to chat rooms and pagers, so it gives ranks and shares, and names no one. */
function conditionOf(row: SnapshotRow, rules: Rules): Condition | undefined {
  const { fund, date } = row;
  const { largeHolders } = shownSnapshot(row, rules);
  if (largeHolders.length === 0) return undefined;
  return {
    fund,
    page: pageOfRegister(fund, date),
    bundle: `large-holder/${fund}/${date}`,
    severity: 'warning',
    reasons: ['large-holder'],
    title: `${fund}'s register of ${date} has ${largeHolders.length > 1 ? 'large holders' : 'a large holder'}`,
    details: largeHolders.map(
      ({ rank, share }) => `The holder of rank ${rank} has ${format(decimal(share) * 100n)}% of the units.`,
    ),
  };
}

/** A large holder is news and no fault, and may stay for years. So the alert ends after the next working day. */
export async function watchLargeHolders(tx: FundTransaction, rules: Rules): Promise<void> {
  const latest = await tx.db
    .selectFrom('registers')
    .selectAll()
    .where('fund', '=', tx.fund)
    .orderBy('date', 'desc')
    .orderBy('version', 'desc')
    .limit(1)
    .executeTakeFirst();
  if (!latest) return;
  const isNews = todayFor(rules, tx.nowMs) <= workingDayAfter(rules.calendar, todayFor(rules, latest.sent_at));
  await setCondition(tx, 'large-holder', isNews ? conditionOf(latest, rules) : undefined);
}
