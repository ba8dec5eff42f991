import type { Notice, ShownNotice } from '../../../../../contracts/duties/authorisations';
import type { Instruction, InstructionFinding } from '../../../../../contracts/duties/instructions';
import { type Decimal, decimal, money } from '../../../../../shared/accounting/decimal/decimal';
import { finding } from './instruction';

/** The latest notice that has taken effect. `notices` are in the order of their issue. */
export const inForce = (notices: readonly Notice[], nowMs: number): Notice | undefined =>
  notices.findLast(({ effectiveFrom }) => effectiveFrom !== undefined && Date.parse(effectiveFrom) <= nowMs);

export function withStatuses(notices: readonly Notice[], nowMs: number): ShownNotice[] {
  const current = inForce(notices, nowMs)?.id ?? 0;
  return notices.map((notice) => {
    const ahead = notice.effectiveFrom ? 'coming' : 'unconfirmed';
    return { ...notice, status: notice.id === current ? 'in-force' : notice.id < current ? 'replaced' : ahead };
  });
}

/** `worth` is the amount in the fund's currency, or undefined if there is no rate for it. */
export function checkAuthority(
  { sender: name, purpose, currency }: Instruction,
  notice: Notice | undefined,
  worth: Decimal | undefined,
): InstructionFinding[] {
  if (!notice) return [finding('no-notice', name)];
  const sender = notice.senders.find((each) => each.name === name);
  if (!sender) return [finding('unknown-sender', name)];
  const { limit, purposes } = sender;
  const faults =
    purpose && purposes && !purposes.includes(purpose) ? [finding('purpose-not-allowed', name, purpose)] : [];
  if (limit === undefined) return faults;
  if (worth === undefined) return [...faults, finding('no-rate', currency)];
  // Findings reach every reader and the alert channels, so this one leaves out the sender's confidential limit.
  return worth > decimal(limit) ? [...faults, finding('over-authority', name, money(worth))] : faults;
}
