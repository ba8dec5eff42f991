import type { AlertReason, Severity } from '../../../../../contracts/api/alerts';
import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { withoutFigures } from '../../../../../contracts/wording/limits';
import { setCondition } from '../../../core/alerts/conditions';
import type { FundTransaction } from '../../../core/context/reconciler';
import type { Condition } from '../../../core/storage/bodies';
import { countsOthers } from '../../limits/withholding/answers';
import type { Desk } from '../storage/read-cash-position';

const LINES = 10;

export type Trouble = [
  subject: string,
  reason: AlertReason,
  severity: Severity,
  title: string,
  details: string[],
  page?: string,
];

export const conditionOf = (fund: string, [subject, reason, severity, title, details, page]: Trouble): Condition => ({
  fund,
  page,
  bundle: `${subject}/${fund}`,
  severity,
  reasons: [reason],
  title,
  details: details.length > LINES ? [...details.slice(0, LINES), `And ${details.length - LINES} more.`] : details,
});

export const unreadable = ({ db, fund }: FundTransaction) =>
  db
    .selectFrom('refused')
    .where('status', '=', 'open')
    .where('fund', '=', fund)
    .where('topic', '=', 'manager.instructions');

/** Its sender may think that a dead letter is being paid, so on-call is told. */
export async function noteUnreadable(tx: FundTransaction): Promise<void> {
  const { fund } = tx;
  const rows = await unreadable(tx).select(['origin', 'refusal']).orderBy('id').limit(LINES).execute();
  const details = rows.map(({ origin, refusal }) => `${origin}: ${JSON.parse(refusal).reason}`);
  const title = `Instructions of ${fund || 'no known fund'} could not be taken from the topic`;
  const trouble: Trouble = ['unreadable', 'instruction-unreadable', 'warning', title, details];
  await setCondition(tx, 'unreadable', rows.length > 0 ? conditionOf(fund, trouble) : undefined);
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

/** The custodian must tell the manager at once, so each instruction is an alert of its own. */
export function instructionTroubles({ today, nowMs, rules }: Desk, item: TrackedInstruction): Trouble[] {
  const { fund, id, status, findings, instruction, dueAt } = item;
  // An alert reaches people and channels that may not read the manager's other funds.
  const details = findings.map(({ code, subject, message }) =>
    code === 'limit-breached' && countsOthers(rules, subject) ? withoutFigures(message) : message,
  );
  const page = `funds/${encodeURIComponent(fund)}/instruction?id=${encodeURIComponent(id)}`;
  const about = (reason: AlertReason, severity: Severity, what: string): Trouble[] => [
    [`desk/${reason}/${id}`, reason, severity, `${fund}: instruction ${id} ${what}`, details, page],
  ];
  const pressing = status !== 'refused' && (instruction.payDate ?? '') <= today;
  if (status === 'kept' && findings[0]?.code === 'book-not-ready' && !pressing) return [];
  if (status === 'kept' || status === 'suspended' || status === 'refused')
    return about(
      'instruction-stopped',
      pressing ? 'critical' : 'warning',
      status === 'kept' ? 'is kept for funds' : `is ${status}`,
    );
  const late = status === 'accepted' && dueAt !== undefined && nowMs >= Date.parse(dueAt);
  return [
    ...(late ? about('instruction-late', 'critical', `was to be paid by ${dueAt}, and is not executed`) : []),
    ...(findings.some(({ code }) => code === 'correction-due')
      ? about('instruction-stopped', 'warning', 'settles a trade that breaches a limit')
      : []),
    ...(findings.some(({ code }) => code === 'ref-used')
      ? about('records-repeated', 'warning', 'was executed under a reference that is used')
      : []),
  ];
}
