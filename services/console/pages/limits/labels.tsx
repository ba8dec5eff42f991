import type { Breach, BreachStatus } from '../../../../contracts/duties/limit-cases';
import type { BreachCause, Finding, LimitResult, LimitVerdict } from '../../../../contracts/duties/limit-results';
import type { ListName } from '../../../../contracts/terms/limits';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { explainFinding } from '../../../../contracts/wording/limits';
import { grouped } from '../../text/figures';
import { labels, language } from '../../text/language';
import { Badge, type Tone } from '../../ui/values';

export const findingText = (finding: Finding) => explainFinding(finding, language(), grouped);

export const cureByText = ({ cureBy, cureByDoubt }: Partial<Breach>) =>
  cureBy && cureBy + doubtNote(cureByDoubt, language());
export const replyByText = ({ replyBy, replyByDoubt }: Breach) =>
  replyBy && replyBy + doubtNote(replyByDoubt, language());

export const verdictLabel = labels<LimitVerdict>({
  breach: ['Breach', '超限'],
  'not-evaluated': ['Not evaluated', '无法评估'],
  pass: ['Within', '合规'],
  'not-binding': ['Not binding', '暂不适用'],
  manual: ['Manual check', '人工核查'],
});

const VERDICT_TONES: Record<LimitVerdict, Tone> = {
  breach: 'bad',
  'not-evaluated': 'warn',
  pass: 'good',
  'not-binding': 'plain',
  manual: 'waiting',
};
export const VerdictBadge = ({ verdict }: { verdict: LimitVerdict }) => (
  <Badge tone={VERDICT_TONES[verdict]}>{verdictLabel(verdict)}</Badge>
);

export const breachStatusLabel = labels<BreachStatus>({
  reportable: ['To be reported', '须报告'],
  open: ['Open', '调整期内'],
  reported: ['Reported', '已报告'],
  cured: ['Cured', '已纠正'],
  lapsed: ['Lapsed', '不再适用'],
  withdrawn: ['Withdrawn', '已撤销'],
});

const STATUS_TONES: Partial<Record<BreachStatus, Tone>> = { reportable: 'bad', open: 'warn', cured: 'good' };
export const BreachBadge = ({ status }: { status: BreachStatus }) => (
  <Badge tone={STATUS_TONES[status] ?? 'plain'}>{breachStatusLabel(status)}</Badge>
);

export const breachCauseLabel = labels<BreachCause>({
  active: ['Active', '主动'],
  passive: ['Passive', '被动'],
  'build-up': ['Not met by the end of the build-up', '建仓期满未达标'],
  unknown: ['Unknown', '原因待定'],
});

export const notBindingLabel = labels<NonNullable<LimitResult['notBinding']>['reason']>({
  'build-up': ['In the build-up period', '建仓期内'],
  'closed-period': ['The fund is not open', '非开放期'],
  'around-open-period': ['In or near an open period', '开放期及其前后'],
  'not-held': ['The fund holds nothing that brings it into force', '未持有相关品种'],
  'year-running': ['It is judged at the end of the year', '于年末考核'],
  'index-fund': ['Index funds are exempt', '指数基金豁免'],
});

export const listLabel = labels<ListName>({
  counterparties: ['Interbank counterparties', '银行间交易对手'],
  'deposit-banks': ['Deposit banks', '存款银行'],
  'related-parties': ['Related parties', '关联方'],
  'memorandum-countries': ['Countries with a regulatory memorandum', '已签监管备忘录的国家或地区'],
});

/** The lines of a sum that are not holdings. */
export const figureLabel = labels({
  'net-assets': ['Net assets', '净资产'],
  'total-assets': ['Total assets', '总资产'],
  'non-cash-assets': ['Non-cash assets', '非现金资产'],
  '3003': ['Unsettled trades', '待交收款'],
});
