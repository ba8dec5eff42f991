import type { Rules } from '../../../../shared/accounting/terms/rules';
import type { Db } from '../../core/context/reconciler';
import type { Carry } from '../../engine/day/carry';
import { DayContext, type Days } from '../../engine/day/finding';
import { outcomeOf } from '../../engine/day/verdict';
import type { Reconciled } from '../../engine/reconcile-day';
import { reconcilePayments } from './breaks';
import { settingsOn } from './instruction';
import { awaitedOn } from './stored';

/** A reconciled day with the custodian's payments held against the instructions, where the terms ask for that. */
export async function withInstructions(
  db: Db,
  rules: Rules,
  before: Carry,
  days: Days,
  reconciled: Reconciled,
): Promise<Reconciled> {
  const { fund, date, stated } = days.custodian;
  const settings = settingsOn(rules, date);
  if (!settings.reconcile) return reconciled;
  const { report, carry } = reconciled;
  const awaited = await awaitedOn(db, fund, date);
  const context = new DayContext(before, days, rules.terms.on(date));
  const carried = before.payments ?? { breaks: [], deals: [] };
  const payments = stated ? carried : reconcilePayments(context, carried, awaited, settings);
  const breaks = [...report.breaks, ...payments.breaks];
  const unseen = { area: 'instruction', reason: "A valuation table stands for the custodian's day." } as const;
  const notChecked = stated ? [...(report.notChecked ?? []), unseen] : report.notChecked;
  return {
    ...reconciled,
    report: { ...report, breaks, notChecked, outcome: outcomeOf(report.classes, breaks) },
    carry: { ...carry, payments },
  };
}
