import { CHART } from '../../../contracts/books/chart';
import { type Account, lineage } from './tree';

type Rules = [name: RegExp, code: string][];

const ASSETS: Rules = [
  [/应[收计].*利息/, '1204'],
  [/应收.*(股利|红利)/, '1203'],
  [/应收.*申购/, '1207'],
  [/清算款|清算资金/, '3003'],
  [/银行存款/, '1002'],
  [/备付金/, '1021'],
  [/保证金/, '1031'],
  [/买入返售|逆回购/, '1202'],
  [/摊余成本.*资产支持/, '1113'],
  [/摊余成本.*债券/, '1112'],
  [/资产支持/, '1104'],
  [/股票|存托凭证/, '1102'],
  [/债券/, '1103'],
  [/基金投资/, '1105'],
  [/衍生|权证|期权|互换/, '3102'],
  [/待摊/, '1601'],
  [/其他应收/, '1221'],
];

const LIABILITIES: Rules = [
  [/销售(服务)?费/, '2208'],
  [/管理人报酬|管理费|业绩报酬/, '2206'],
  [/托管费|托管人报酬|保管费/, '2207'],
  [/投资顾问|投顾/, '2210'],
  // The chart has no account for an administrator's fee, and each custodian makes up its own.
  [/运营|外包|行政|服务费|其他应付/, '2241'],
  [/赎回费/, '2204'],
  [/赎回款/, '2203'],
  [/交易费用|佣金/, '2209'],
  [/税(?!负债)/, '2221'],
  [/应[付计].*利息/, '2231'],
  [/应付(利润|收益|红利|股利)/, '2232'],
  [/卖出回购/, '2202'],
  [/清算款/, '3003'],
  [/借款/, '2001'],
  [/预提/, '2501'],
];

const EITHER: Rules = [
  [/清算/, '3003'],
  [/被套期/, '3202'],
  [/套期工具/, '3201'],
  [/衍生|期货|期权|互换|远期/, '3102'],
];

const named = (rules: Rules, name: string) => rules.find(([pattern]) => pattern.test(name))?.[1];

/** A leaf's code in the standard chart. Its top account's name decides, since custodians' codes differ. */
export function chartCodeOf(leaf: Account): string {
  const names = lineage(leaf).map(({ name }) => name.replaceAll(' ', ''));
  const own = leaf.code.slice(0, 4);
  const side = own[0];
  // Older tables keep accrued interest in an account of its own, newer ones under what earns it.
  if (side !== '3' && names.some((name) => /应[计收付].*利息/.test(name))) return side === '1' ? '1204' : '2231';
  const rules = side === '1' ? ASSETS : side === '2' ? LIABILITIES : EITHER;
  const top = lineage(leaf).at(-1)?.code === own ? named(rules, names.at(-1) ?? '') : undefined;
  if (top ?? CHART.has(own)) return top ?? own;
  const below = names.map((name) => named(rules, name)).findLast(Boolean);
  if (below) return below;
  if (side === '1') return /^1[15]/.test(own) ? '1108' : '1221';
  return side === '2' ? '2241' : '3102';
}

export const isCashCode = (code: string): boolean => code === '1002' || code === '1021' || code === '1031';

export const isInvestmentCode = (code: string): boolean => /^(11|1511|2101|3102|320)/.test(code);
