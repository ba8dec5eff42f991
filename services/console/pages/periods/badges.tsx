import type { FeeStatus } from '../../../../contracts/duties/fees';
import type { PeriodAgreement, PeriodStatus, SignOff } from '../../../../contracts/duties/periods';
import { AGREEMENT_NAMES, FEE_STATUS_NAMES, PERIOD_STATUS_NAMES } from '../../../../contracts/wording/periods';
import { t } from '../../text/language';
import { CountedDate } from '../../ui/counted-date';
import { Badge, None, type Tone } from '../../ui/values';

const AGREEMENT_TONES: Record<PeriodAgreement, Tone> = {
  agreed: 'good',
  tolerated: 'warn',
  'balances-only': 'warn',
  differs: 'bad',
  'not-checked': 'plain',
};
export const AgreementBadge = ({ agreement }: { agreement: PeriodAgreement }) => (
  <Badge tone={AGREEMENT_TONES[agreement]}>{t(...AGREEMENT_NAMES[agreement])}</Badge>
);

const FEE_TONES: Record<FeeStatus, Tone> = {
  accruing: 'plain',
  due: 'waiting',
  paid: 'good',
  'paid-late': 'warn',
  held: 'plain',
  differs: 'bad',
  'wrong-payment': 'bad',
  overdue: 'bad',
  accepted: 'warn',
  'not-checked': 'plain',
};
export const FeeBadge = ({ status }: { status: FeeStatus }) => (
  <Badge tone={FEE_TONES[status]}>{t(...FEE_STATUS_NAMES[status])}</Badge>
);

const SIGN_OFF_TONES: Record<PeriodStatus, Tone> = {
  open: 'plain',
  'to-submit': 'waiting',
  submitted: 'waiting',
  dissented: 'bad',
  signed: 'good',
  'manager-prevailed': 'bad',
  'out-of-date': 'bad',
};
export const SignOffBadge = ({ status }: { status: PeriodStatus }) => (
  <Badge tone={SIGN_OFF_TONES[status]}>{t(...PERIOD_STATUS_NAMES[status])}</Badge>
);

export function NextDeadline({ nextDeadline, nextDeadlineDoubt, overdue }: SignOff) {
  if (!nextDeadline) return <None />;
  const late = <Badge tone="bad">{t(`${nextDeadline}, overdue`, `${nextDeadline}，已逾期`)}</Badge>;
  return <CountedDate date={overdue ? late : nextDeadline} doubt={nextDeadlineDoubt} />;
}
