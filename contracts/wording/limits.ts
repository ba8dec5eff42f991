import type { BreachFacts, Finding, LimitResult, Missing } from '../duties/limit-results';
import { type Language, type Pair, pick } from '../words';

const fieldOf =
  (en: string, zh: string) =>
  (of: string): Pair => [`the ${en} of ${of}`, `${of} 的${zh}`];

const MISSING: Record<Missing['what'], (of: string) => Pair> = {
  'reference-data': fieldOf('reference data', '基础信息'),
  issuer: fieldOf('issuer', '发行人'),
  originator: fieldOf('originator', '原始权益人'),
  market: fieldOf('market', '交易市场'),
  country: fieldOf('country', '国家或地区'),
  rating: (of) => [`a long-term rating for ${of}`, `${of} 的长期信用评级`],
  maturity: fieldOf('maturity', '到期日'),
  tags: (of) => [`the tags of ${of} ([] if it has none)`, `${of} 的标签（没有则填 []）`],
  interestFrom: fieldOf('start date (interestFrom)', '起息日'),
  issueSize: fieldOf('issue size', '发行量'),
  floatSize: fieldOf('float', '流通量'),
  marginRate: fieldOf('margin rate', '保证金比例'),
  collateralValue: fieldOf('collateral value', '押品市值'),
  strike: fieldOf('strike', '行权价'),
  price: fieldOf('price', '价格'),
  counterparty: (of) => [`the counterparty of trade ${of}`, `交易 ${of} 的对手方`],
  broker: (of) => [`the broker of ${of} of the year's trades`, `本年 ${of} 笔交易的券商`],
  list: (of) => [`a list of ${of} in force`, `生效中的名单 ${of}`],
  trades: (of) => [`the trades of ${of}, which a valuation table stands for`, `${of} 的交易明细（该日按估值表入账）`],
  'earlier-trades': (of) => [`the year's trades up to ${of}`, `本年截至 ${of} 的交易`],
  'positive-base': () => ['a base that is not below zero', '非负的计算基数'],
  manager: () => ["the manager's name in the terms", '条款中的管理人名称'],
  openPeriods: () => ['the open periods in the terms', '条款中的开放期'],
  'other-funds': () => ["the books of the manager's other funds", '同一管理人其他基金的账簿'],
  'other-closes': (of) => [`the close of ${of} of the manager's other funds`, `同一管理人另 ${of} 只基金的日终`],
  'other-reference-data': () => [
    "reference data or open periods in another of the manager's funds",
    '同一管理人其他基金的基础信息或开放期',
  ],
};

export const explainMissing = ({ what, of = '' }: Missing, language: Language): string =>
  pick(MISSING[what](of), language);

const FAULTS: Record<NonNullable<Finding['fault']>['code'], (value: string) => Pair> = {
  'not-allowed': (kind) => [`this ${kind} may not be held`, `不得持有该品种（${kind}）`],
  rating: (rating) => [`it is rated ${rating}`, `评级为 ${rating}`],
  term: (date) => [`it runs until ${date}`, `期限至 ${date}`],
  cover: (ratio) => [`its cover is ${percentOf(ratio)}`, `覆盖率为 ${percentOf(ratio)}`],
  'not-listed': (party) => [`${party} is not on the list`, `${party} 不在名单内`],
  'by-hand': (reason) => [`found by hand: ${reason}`, `人工核查发现：${reason}`],
  'no-consent': (party) => [`${party} is a related party, and there is no consent`, `${party} 为关联方，未获同意`],
};

/** Writes a ratio as a percentage without rounding, so that a figure just outside a bound does not look equal to it. */
export function percentOf(ratio: string): string {
  const [whole = '', fraction = ''] = ratio.split('.');
  const digits = fraction.padEnd(2, '0');
  const head = `${whole}${digits.slice(0, 2)}`.replace(/^(-?)0+(?=\d)/, '$1');
  return `${`${head}.${digits.slice(2)}`.replace(/\.?0*$/, '')}%`;
}

const WITHHELD: Pair = ['figures withheld', '数字不予显示'];

/**
 * Takes the figures of each finding out of a stored sentence. The two patterns match what `explainFinding` writes in
 * English and in Chinese.
 */
export const withoutFigures = (sentence: string): string =>
  sentence
    .replace(/-?\d+(\.\d+)?%?, (outside by|headroom) \d+(\.\d+)?/g, WITHHELD[0])
    .replace(/-?\d+(\.\d+)?%?，(超限|余量) \d+(\.\d+)?/g, WITHHELD[1]);

/** `formatAmount` lets the caller group the digits of amounts. */
export function explainFinding(
  finding: Finding,
  language: Language,
  formatAmount = (figure: string) => figure,
): string {
  const { subject, fault, ratio } = finding;
  const [amount, headroom] = [finding.amount, finding.headroom].map((figure) => figure && formatAmount(figure));
  const figure = ratio === undefined ? (amount ?? '') : percentOf(ratio);
  const withHeadroom: Pair = headroom?.startsWith('-')
    ? [`${figure}, outside by ${headroom.slice(1)}`, `${figure}，超限 ${headroom.slice(1)}`]
    : [`${figure}, headroom ${headroom}`, `${figure}，余量 ${headroom}`];
  const figures: Pair = finding.withheld ? WITHHELD : headroom ? withHeadroom : [figure, figure];
  const text = pick(fault ? FAULTS[fault.code](fault.value) : figures, language);
  return [subject, text].filter(Boolean).join(': ');
}

type Named = Pick<LimitResult, 'limit' | 'title' | 'titleZh'>;

export const titleOf = ({ limit, title, titleZh }: Named, language: Language): string =>
  pick([title ?? titleZh ?? limit, titleZh ?? title ?? limit], language);

/** What is not known of a breach's dates, because a valuation table is missing just before it began or ended. */
export function explainUnseenDays({ mayBeSince, mayHaveEndedOn }: BreachFacts, language: Language): string[] {
  const sentences: (Pair | '' | undefined)[] = [
    mayBeSince && [
      `There is no valuation table for ${mayBeSince}. The breach may date from then, and its time to be cured end that much earlier.`,
      `缺少 ${mayBeSince} 的估值表，超限可能自该日起已发生，调整期限可能相应提前。`,
    ],
    mayHaveEndedOn && [
      `There is no valuation table for ${mayHaveEndedOn}, so the day on which it was cured is not checked.`,
      `缺少 ${mayHaveEndedOn} 的估值表，实际纠正日期未经核实。`,
    ],
  ];
  return sentences.flatMap((pair) => (pair ? pick(pair, language) : []));
}
