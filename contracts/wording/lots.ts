import type { CheckedLot, LotCase, LotFigure, LotGap, LotReport, LotStatus } from '../events/lots';
import { type Language, type Pair, pick } from '../words';

export const LOT_FIGURE_NAMES: Record<LotFigure, Pair> = {
  excessFee: ['Excess fee', '超额管理费'],
  contingentEarned: ['Contingent fee earned', '确认的或有管理费'],
  contingentRefund: ['Contingent fee refunded', '返还的或有管理费'],
  serviceFeeRefund: ['Service fee refunded', '返还的销售服务费'],
};

export const LOT_CASE_NAMES: Record<LotCase, Pair> = {
  short: ['Short holding', '持有期不足'],
  shortfall: ['Well below the benchmark', '明显跑输基准'],
  ordinary: ['Ordinary', '其他情形'],
  excess: ['Well above the benchmark', '明显跑赢基准'],
};

export const LOT_STATUS_NAMES: Record<LotStatus, Pair> = {
  differs: ['Differs', '不一致'],
  'not-evaluated': ['Not evaluated', '未能测算'],
  agrees: ['Agrees', '一致'],
};

const GAPS: Record<LotGap, Pair> = {
  lots: ["the redemption's lots", '赎回的份额明细'],
  channel: ['the sales channel', '销售渠道'],
  entryNav: ['the unit NAV at entry', '买入日单位净值'],
  entryCumulativeNav: ['the cumulative NAV at entry', '买入日累计净值'],
  entryBenchmark: ["the benchmark's level at entry", '买入日基准点位'],
  exitNav: ['the NAV of the deal date', '赎回日净值'],
  exitBenchmark: ['one benchmark level for the deal date', '赎回日双方一致的基准点位'],
  distributed: ['the distributions before take-on', '建账前的累计分红'],
  missingDay: ['the NAV of a day whose valuation table is missing', '缺少估值表之日的净值'],
  accruedUntil: ['accrued fees that reach up to take-on', '计至建账日的已计费用'],
  accruedContingent: ['the contingent fee before take-on', '建账前的或有管理费'],
  accruedExcess: ['the excess fee before take-on', '建账前的超额管理费'],
  accruedServiceFee: ['the refundable service fee before take-on', '建账前应返还的销售服务费'],
};

export const explainGaps = (missing: readonly LotGap[], language: Language): string =>
  missing.length === 0
    ? ''
    : pick(['Missing: ', '缺少：'], language) +
      missing.map((gap) => pick(GAPS[gap], language)).join(pick([', ', '、'], language));

/** Lists the figures on which the registrar differs from our own calculation, and the inputs that were missing. */
export function explainLot({ differing, registrar, ours, missing }: CheckedLot, language: Language): string {
  const differences = differing.map((name) => {
    const [en, zh] = LOT_FIGURE_NAMES[name];
    const pair = [
      `${en}: the registrar has ${registrar[name]}, we have ${ours[name]}`,
      `${zh}：登记机构为 ${registrar[name]}，测算为 ${ours[name]}`,
    ] as const;
    return pick(pair, language);
  });
  return [...differences, explainGaps(missing, language)].filter(Boolean).join(pick(['. ', '。'], language));
}

export function explainLotCounts({ counts }: LotReport, language: Language): string {
  const { agrees, differs, 'not-evaluated': open } = counts;
  const pair = [
    `Agreeing: ${agrees}. Differing: ${differs}. Not evaluated: ${open}. The registrar's figures govern.`,
    `一致 ${agrees} 笔，不一致 ${differs} 笔，未能测算 ${open} 笔。以登记机构的计算结果为准。`,
  ] as const;
  return pick(pair, language);
}
