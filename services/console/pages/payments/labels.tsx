import type { ShownNotice } from '../../../../contracts/duties/authorisations';
import type { InstructionStatus } from '../../../../contracts/duties/instructions';
import type { Side } from '../../../../contracts/primitives';
import type { InstructionPurpose } from '../../../../contracts/terms/instructions';
import { useUser } from '../../api/session';
import { labels, term } from '../../text/language';
import { Badge, type Tone } from '../../ui/values';

/** Whether to offer the user one side's actions. */
export function useActsFor(side: Side): boolean {
  const { administers, role } = useUser();
  return administers || role === `${side}-operator`;
}

export const statusLabel = labels<InstructionStatus>({
  accepted: ['Accepted', '已接受'],
  kept: ['Kept for funds', '待资金'],
  suspended: ['Suspended', '暂缓执行'],
  refused: ['Refused', '已拒绝'],
  withdrawn: ['Withdrawn', '已撤销'],
  executed: ['Executed', '已执行'],
});
const TONES: Record<InstructionStatus, Tone> = {
  accepted: 'waiting',
  kept: 'warn',
  suspended: 'warn',
  refused: 'bad',
  withdrawn: 'plain',
  executed: 'good',
};
export const Status = ({ status }: { status: InstructionStatus }) => (
  <Badge tone={TONES[status]}>{statusLabel(status)}</Badge>
);

export const noticeLabel = labels<ShownNotice['status']>({
  unconfirmed: ['Awaits confirmation', '待托管人确认'],
  coming: ['Not yet in force', '尚未生效'],
  'in-force': ['In force', '现行有效'],
  replaced: ['Replaced', '已被取代'],
});

// Written out, so that the schemas stay out of the bundle. The type keeps the list whole.
const NEEDS_TRADE: Record<InstructionPurpose, boolean> = {
  redemption: false,
  'registrar-net': false,
  investment: true,
  ipo: true,
  exercise: false,
  settlement: false,
  'futures-margin': false,
  'redemption-fee': false,
  distribution: false,
  'side-pocket': false,
  'management-fee': false,
  'custody-fee': false,
  'sales-service-fee': false,
  expense: false,
  'bank-charge': false,
  interest: false,
  tax: false,
  transfer: false,
  exchange: false,
  refund: false,
};
export const needsTrade = (purpose: string): boolean => NEEDS_TRADE[purpose as InstructionPurpose];
export const purposeOptions = () => Object.keys(NEEDS_TRADE).map((purpose) => [purpose, term(purpose)] as const);
