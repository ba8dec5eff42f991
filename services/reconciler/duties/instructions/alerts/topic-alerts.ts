import { refusalColumn } from '../../../../../shared/platform/store/common-tables';
import { setCondition } from '../../../core/alerts/conditions';
import type { FundTransaction } from '../../../core/context/reconciler';
import type { Condition } from '../../../core/storage/bodies';
import { openDeadLetters } from '../storage/dead-letters';
import { type AlertDraft, conditionOf, MAX_DETAILS } from './alert-draft';

/** Alerts on messages that could not be taken from the topic, since their sender may think that they are being paid. */
export async function noteUnreadable(tx: FundTransaction): Promise<void> {
  const { fund } = tx;
  const rows = await openDeadLetters(tx).select(['origin', 'refusal']).orderBy('id').limit(MAX_DETAILS).execute();
  const details = rows.map(({ origin, refusal }) => `${origin}: ${refusalColumn.read(refusal).reason}`);
  const title = `Instructions of ${fund || 'no known fund'} could not be taken from the topic`;
  const draft: AlertDraft = {
    subject: 'unreadable',
    reason: 'instruction-unreadable',
    severity: 'warning',
    title,
    details,
  };
  await setCondition(tx, 'unreadable', rows.length > 0 ? conditionOf(fund, draft) : undefined);
}

export async function noteLostInstructions(tx: FundTransaction, details: string[]): Promise<void> {
  const condition: Condition = {
    fund: tx.fund,
    bundle: 'instructions-lost',
    severity: 'critical',
    reasons: ['instruction-unreadable'],
    title: 'Instructions were lost from their topic; check with the manager before paying any',
    details,
  };
  await setCondition(tx, 'instructions-lost', details.length > 0 ? condition : undefined);
}
