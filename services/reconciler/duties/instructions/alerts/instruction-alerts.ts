import type { AlertReason, Severity } from '../../../../../contracts/api/alerts';
import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { withoutFigures } from '../../../../../contracts/wording/limits';
import { countsOtherFunds } from '../../limits/rules/counts-other-funds';
import type { InstructionContext } from '../rules/instruction-context';
import { type AlertDraft, WATCHED_PREFIX } from './alert-draft';

/** The custodian must inform the manager at once, so each instruction has an alert of its own. */
export function instructionAlerts({ today, nowMs, rules }: InstructionContext, item: TrackedInstruction): AlertDraft[] {
  const { fund, id, status, findings, instruction, dueAt } = item;
  // An alert reaches people and channels that may not read the manager's other funds.
  const details = findings.map(({ code, subject, message }) =>
    code === 'limit-breached' && countsOtherFunds(rules, subject) ? withoutFigures(message) : message,
  );
  const page = `funds/${encodeURIComponent(fund)}/instruction?id=${encodeURIComponent(id)}`;
  const about = (reason: AlertReason, severity: Severity, what: string): AlertDraft[] => [
    {
      subject: `${WATCHED_PREFIX}${reason}/${id}`,
      reason,
      severity,
      title: `${fund}: instruction ${id} ${what}`,
      details,
      page,
    },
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
