import type { Breach, BreachStep } from '../../../../../contracts/duties/limit-cases';
import { todayFor } from '../../../../../shared/accounting/terms/deadlines';
import { conflict } from '../../../../../shared/base/domain-error';
import type { FundTransaction } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import { markDue, requireRules } from '../../../core/storage/funds';
import { type BreachAction, standingOf } from '../rules/breaches/standing';
import type { ActionDetail } from '../storage/audit-kinds';
import { actionsOn, type BreachRow, breachIn, factsIn, requireUnwithdrawn, saveBreach } from '../storage/breaches';

export async function recordAction(
  tx: FundTransaction,
  row: BreachRow,
  step: BreachAction['step'],
  detail: Omit<ActionDetail, 'through'>,
): Promise<Breach> {
  await record(tx, `limit.${step}`, row.id, { ...detail, through: factsIn(row).through });
  const rules = await requireRules(tx, tx.fund);
  const actions = (await actionsOn(tx, rules, [row.id])).get(row.id) ?? [];
  const facts = factsIn(row);
  const standing = standingOf(facts, actions, rules, todayFor(rules, tx.nowMs));
  await saveBreach(tx, row, { facts, standing });
  await markDue(tx);
  tx.announce('fund');
  return { fund: tx.fund, ...standing };
}

/** Records the custodian's notice, the manager's reply, or the report to the regulator. Twinbook sends none of them. */
export async function takeStep(tx: FundTransaction, id: string, step: BreachStep, text: string): Promise<Breach> {
  const row = await requireUnwithdrawn(tx, id);
  const { noticeOn } = breachIn(row);
  if (step === 'reply' && !noticeOn)
    throw conflict('no-notice', `the custodian has given no notice of breach ${id} to reply to`);
  return recordAction(tx, row, step, { text });
}
