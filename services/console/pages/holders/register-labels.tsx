import type { RegisterStatus, Snapshot } from '../../../../contracts/duties/register';
import type { RegisterOccasion } from '../../../../contracts/terms/register';
import { percent } from '../../text/figures';
import { labels, t } from '../../text/language';
import { Badge, type Tone } from '../../ui/values';

export const occasionLabel = labels<RegisterOccasion>({
  'month-end': ['Month end', '月末'],
  'quarter-end': ['Quarter end', '季末'],
  'half-year-end': ['Half-year end', '半年末'],
  'year-end': ['Year end', '年末'],
  distribution: ['Distribution', '权益登记日'],
  'offer-end': ['End of the offer', '募集期结束'],
  inception: ['Start of the fund', '基金合同生效'],
  meeting: ["Holders' meeting", '持有人大会'],
  termination: ['End of the fund', '基金合同终止'],
  request: ['On request', '应要求提供'],
});

const statusLabel = labels<RegisterStatus>({
  due: ['Due', '待提供'],
  overdue: ['Overdue', '已逾期'],
  'not-checked': ['Not checked', '未核对'],
  differs: ['Differs', '不一致'],
  agreed: ['Agreed', '一致'],
  waived: ['Waived', '已豁免'],
  'not-required': ['No longer required', '不再需要'],
});

const TONES: Record<RegisterStatus, Tone> = {
  due: 'waiting',
  overdue: 'bad',
  'not-checked': 'waiting',
  differs: 'bad',
  agreed: 'good',
  waived: 'plain',
  'not-required': 'plain',
};

export const RegisterBadge = ({ status }: { status: RegisterStatus }) => (
  <Badge tone={TONES[status]}>{statusLabel(status)}</Badge>
);

export const LargeHolders = ({ largeHolders }: Snapshot) =>
  largeHolders.length === 0 ? (
    t('None', '无')
  ) : (
    <Badge tone="warn">{largeHolders.map(({ share }) => percent(share)).join(', ')}</Badge>
  );
