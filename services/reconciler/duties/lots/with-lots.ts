import { type CheckedLot, LOTS_IN_REPORT, type LotReport } from '../../../../contracts/events/lots';
import { type Mark, nextMark } from '../../../../shared/accounting/lots/marks';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import type { Carry } from '../../engine/day/carry';
import type { Days } from '../../engine/day/finding';
import type { Reconciled } from '../../engine/reconcile-day';

/** A carry with its day's mark. The manager's NAVs are the ones that are published, and dealt at. */
export const marked = (carry: Carry, before: Mark | undefined, days: Days, rules: Rules): Carry => ({
  ...carry,
  mark: nextMark(before, [days.manager.state, days.custodian.state], rules.terms),
});

function lotReport(lots: readonly CheckedLot[]): LotReport {
  const of = (wanted: CheckedLot['status']) => lots.filter(({ status }) => status === wanted);
  const [differing, open] = [of('differs'), of('not-evaluated')];
  return {
    counts: { differs: differing.length, 'not-evaluated': open.length, agrees: of('agrees').length },
    items: [...differing, ...open].slice(0, LOTS_IN_REPORT),
  };
}

/** A reconciled day with its mark on the carry, and its checked lots in the report. */
export const withLots = (reconciled: Reconciled, carry: Carry, lots: readonly CheckedLot[]): Reconciled => ({
  ...reconciled,
  carry,
  report: lots.length === 0 ? reconciled.report : { ...reconciled.report, lots: lotReport(lots) },
});
