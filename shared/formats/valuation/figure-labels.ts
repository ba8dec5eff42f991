import type { PublishedFigure } from '../../../contracts/files/published-figures';
import type { StatedClass } from '../../../contracts/files/statements';
import { classOf, OWNER } from './summary';

const NAV = '(?:基金)?(?:单位|份额)(?:资产)?净值';
const PROFIT = '可供?(?:分配|分红)(?:利润|收益)';
const PAID = '(?:派现|分红|派息|分配收益|已分配收益|收益分配)(?:金额|总额)?';
const EACH = '(?:单位|每份|每单位|份额)(?:基金)?(?:份额)?';
const growth = (period: string) => {
  const [nav, rate] = [`(?:${NAV}|净值)`, '(?:增长率|涨跌幅|涨幅)'];
  return `(?:${period})${nav}?${rate}|${nav}(?:${period})${rate}`;
};

const LABELS: Record<Exclude<PublishedFigure, 'other'>, string> = {
  cumulativeNav: `累[计积](?:${NAV}|净值)|(?:单位|份额)累[计积]净值|${NAV}\\(累计\\)|(?:cumulative|accumulated)(?:unit)?nav(?:perunit)?`,
  previousNav: `(?:昨日|上日|前一?日|上一(?:估值|交易|工作)?日)${NAV}|previous(?:unit)?nav`,
  openingNav: `期初${NAV}`,
  yearOpeningNav: `(?:本?年初|上年末)${NAV}`,
  incomePer10k: '日?每?万份(?:基金|计划)?(?:单位|份额)?(?:[本当]?日)?(?:净|已实现|暂估净?)?收益|incomeper10,?000units',
  dailyIncome: '[本当今]日(?:基金)?净?收益',
  sevenDayYield:
    '(?:最?近)?[七7][日天](?:年化?)?(?:暂估)?收益率?|[七7][日天]年化|(?:7|seven)-?day(?:annuali[sz]ed)?yield',
  deviation: '(?:与?影子定?价格?(?:估值)?(?:与摊余成本法?)?的?)?(?:净值)?偏离[度率]|(?:shadowprice)?deviation',
  deviationAmount: '(?:影子定?价)?偏离金?额',
  shadowNetAssets: '影子(?:定?价格?)?(?:资产)?净值|净值\\(按市值\\)|资产净值\\(影子定?价格?\\)',
  averageMaturity: '(?:投资)?组合的?平均(?:剩余期限|到期日|剩余天数)|平均剩余期限',
  averageLife: '(?:(?:投资)?组合的?)?平均剩余存续期限?',
  distributableProfit: `${PROFIT}|distributableprofit`,
  distributablePerUnit: `${EACH}${PROFIT}|可供?分配${EACH}(?:利润|收益)|可供?分配基金份额(?:利润|收益)`,
  cumulativeDistributions: `累计${PAID}`,
  cumulativeDistributionsPerUnit: `累计${EACH}${PAID}|${EACH}累计${PAID}`,
  realisedIncome: '已?实现收益',
  availableCash: '可用头寸',
  dailyGrowth: growth('[本当]?日'),
  weeklyGrowth: growth('本?周'),
  monthlyGrowth: growth('本?月度?'),
  quarterlyGrowth: growth('本?季度?'),
  yearlyGrowth: growth('本?年度?|[今本]年以来'),
  periodGrowth: growth('本期|期间'),
  cumulativeGrowth: growth('累计|成立以来'),
  cashRatio: '现金类(?:资产)?占(?:资产)?净值比例?',
};

const PATTERNS = Object.entries(LABELS).map(([figure, label]) => ({
  figure: figure as PublishedFigure,
  whole: new RegExp(`^${OWNER}(?:${label})$`, 'i'),
}));

const UNIT = /\((?:%|[万千亿]?元|天|人民币|元\/份|按[日月]结转(?:份额)?)\)|%/g;
const LETTER = '[A-Z]\\d?(?:[类级](?:基金)?(?:份额)?)';
/** The ways to name a class in a label. Each captures what is before the class, the class, and what is after it. */
const CLASS_PLACES = [
  /^(.+?)(?::|其中:?)(.+)()$/,
  /^(.+?)[-_]?([([「].+)()$/,
  new RegExp(`^(.*?)[-_]?(${LETTER})[-_:]?(.*)$`),
  /^(.*?)[-_]?((?=[A-Z]*\d)[A-Z\d]{6})[-_:]?(.*)$/,
  /^(.+?)[-_]?([A-Z])()$/,
  /^(.+?)[-_](.+)()$/,
];
/** A class named after its fund, in front of the figure: 某某货币A每万份收益. */
const NAMED_FIRST = new RegExp(
  `^((?:(?![昨上前年期月][日初一末]).)+?(?:${LETTER}|[A-Z]))[-_:]?(\\p{Script=Han}.+|7.+)$`,
  'u',
);
const LIKE_A_CLASS = /[A-Z]\d?[类级]|[A-Z](?:份额)?[\])]?$|(?=[A-Z]*\d)[A-Z\d]{6}|^「/;
const NO_CLASS = /成本|原币|^\(?(?:CNY|RMB|USD|HKD)\)?$/;

const figureNamed = (text: string) => PATTERNS.find(({ whole }) => whole.test(text))?.figure;

/** The figure that a label names, and its class. All of the label must be understood, or the figure is `other`. */
export function meaningOf(label: string, classes: StatedClass[]): { figure: PublishedFigure; class?: string } {
  const text = label
    .replace(/\s/g, '')
    .replace(UNIT, '')
    .replace(/^[-—–]*(?:[一二三四五六七八九十]+、|\d\d?[、.])?(?:其中:?)?|:$/g, '');
  const whole = figureNamed(text);
  if (whole) return { figure: whole };
  const [, leading = '', following = ''] = NAMED_FIRST.exec(text) ?? [];
  const splits = CLASS_PLACES.map((place) => place.exec(text)?.slice(1) ?? []).concat([['', leading, following]]);
  const readings = splits.flatMap(([before = '', written = '', after = '']) => {
    const id = classIn(written, classes);
    return id ? [{ figure: figureNamed(before + after) ?? 'other', class: id }] : [];
  });
  return readings.find(({ figure }) => figure !== 'other') ?? readings[0] ?? { figure: 'other' };
}

function classIn(written: string, classes: StatedClass[]): string | undefined {
  const same = classes.find(({ label }) => label.replace(/^\((.*)\)$/, '$1') === written.replace(/^\((.*)\)$/, '$1'));
  if (same) return same.class;
  if (!LIKE_A_CLASS.test(written) || NO_CLASS.test(written)) return undefined;
  const id = classOf(written);
  // The totals may name a class by its letter and its code, and a figure by its code alone.
  const [coded, other] = id.length > 2 ? classes.filter(({ label }) => label.includes(id)) : [];
  return coded && !other ? coded.class : id;
}
