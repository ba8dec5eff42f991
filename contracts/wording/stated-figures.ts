import { type PublishedFigure, RATIO_FIGURES } from '../files/published-figures';
import type { Break, NotChecked } from '../reports/report';
import { figureOfField } from '../reports/stated-figures';
import { grouped, type Language, type Pair, pick } from '../words';

export const FIGURE_NAMES: Record<PublishedFigure, Pair> = {
  cumulativeNav: ['Cumulative NAV', '累计单位净值'],
  previousNav: ["The previous day's unit NAV", '昨日单位净值'],
  openingNav: ["The period's opening unit NAV", '期初单位净值'],
  yearOpeningNav: ["The year's opening unit NAV", '年初单位净值'],
  incomePer10k: ['Income for 10,000 units', '每万份收益'],
  dailyIncome: ["The day's income", '本日收益'],
  deviationAmount: ['The amount of the deviation', '偏离金额'],
  shadowNetAssets: ['Net asset value at shadow prices', '影子定价资产净值'],
  averageMaturity: ['Average maturity', '平均剩余期限'],
  averageLife: ['Average life', '平均剩余存续期'],
  distributableProfit: ['Distributable profit', '可分配收益'],
  distributablePerUnit: ['Distributable profit for one unit', '单位可分配收益'],
  cumulativeDistributions: ['The amount distributed to date', '累计派现金额'],
  cumulativeDistributionsPerUnit: ['The amount distributed to date for one unit', '累计单位派现'],
  realisedIncome: ['Realised income', '已实现收益'],
  availableCash: ['Available cash', '可用头寸'],
  sevenDayYield: ['Seven-day yield', '七日年化收益率'],
  deviation: ['Deviation', '偏离度'],
  dailyGrowth: ["The day's NAV growth", '日净值增长率'],
  weeklyGrowth: ["The week's NAV growth", '周净值增长率'],
  monthlyGrowth: ["The month's NAV growth", '月净值增长率'],
  quarterlyGrowth: ["The quarter's NAV growth", '季度净值增长率'],
  yearlyGrowth: ["The year's NAV growth", '年净值增长率'],
  periodGrowth: ["The period's NAV growth", '本期净值增长率'],
  cumulativeGrowth: ['Cumulative NAV growth', '累计净值增长率'],
  cashRatio: ['Cash as a share of net assets', '现金类占净值比'],
  other: ['Another figure', '其他指标'],
};

/** A fraction as a percent, with every digit kept: `0.03910` is `3.910%`. */
export function asPercent(fraction: string): string {
  const [whole = '', decimals = ''] = fraction.split('.');
  const digits = (whole + decimals.slice(0, 2).padEnd(2, '0')).replace(/^(-?)0+(?=\d)/, '$1');
  return `${digits}${decimals.length > 2 ? `.${decimals.slice(2)}` : ''}%`;
}

/** As a table shows it, so a ratio is a percent. */
export const shownFigure = (figure: PublishedFigure, value: string): string =>
  RATIO_FIGURES.some((ratio) => ratio === figure) ? asPercent(value) : grouped(value);

export function explainFigureBreak(
  figure: PublishedFigure,
  { differences, causedBy }: Pick<Break, 'differences' | 'causedBy'>,
  language: Language,
): string {
  const parts = differences.map(({ field, manager, custodian }) => {
    const id = figureOfField(field)?.class;
    const [ours, theirs] = [manager, custodian].map((value) => shownFigure(figure, value ?? ''));
    return pick(
      [
        `${id ? `class ${id} has ` : ''}${ours} at the manager and ${theirs} at the custodian`,
        `${id ? `${id} 类` : ''}管理人为 ${ours}，托管人为 ${theirs}`,
      ],
      language,
    );
  });
  const [en, zh] = FIGURE_NAMES[figure];
  const alone: Pair =
    causedBy.length > 0
      ? ['', '']
      : [' No other difference between the tables accounts for it.', '估值表中的其他差异不足以解释该差异。'];
  return pick(
    [`${en} differs: ${parts.join('; ')}.${alone[0]}`, `${zh}不一致：${parts.join('；')}。${alone[1]}`],
    language,
  );
}

type UncheckedFigures = NonNullable<NotChecked['figures']>;

const WHY_UNCHECKED: Record<UncheckedFigures['why'], Pair> = {
  'only-manager': ["only the manager's table states", '仅管理人估值表列示'],
  'only-custodian': ["only the custodian's table states", '仅托管人估值表列示'],
  'not-understood': [
    "not understood, and not equal (the manager's / the custodian's)",
    '含义未能识别且数值不同（管理人 / 托管人）',
  ],
  'defined-differently': [
    "not equal, but the two systems may define them differently (the manager's / the custodian's)",
    '数值不同，但双方系统的口径可能不同（管理人 / 托管人）',
  ],
};

export const explainUncheckedFigures = ({ why, labels }: UncheckedFigures, language: Language): string =>
  pick([`${WHY_UNCHECKED[why][0]}: ${labels.join('; ')}`, `${WHY_UNCHECKED[why][1]}：${labels.join('；')}`], language);
