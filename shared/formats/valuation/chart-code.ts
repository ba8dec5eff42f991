import { CHART } from '../../../contracts/books/chart';
import { type Account, lineage } from './tree';

type Rules = [name: RegExp, code: string][];

const ASSETS: Rules = [
  [/应[收计].*利息/, '1204'],
  [/应收.*(股利|红利|股息)/, '1203'],
  [/应收.*申购/, '1207'],
  [/清算款|清算资金/, '3003'],
  [/(银行|活期|定期|通知|协议|结构性)存款/, '1002'],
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
  [/其[他它]应收|应收[账帐]?款/, '1221'],
];

const LIABILITIES: Rules = [
  [/销售(服务)?费/, '2208'],
  [/(管理|受托)人报酬|管理费|业绩报酬/, '2206'],
  [/托管费|托管人报酬|保管费/, '2207'],
  [/投资顾问|投顾/, '2210'],
  // The chart has no account for an administrator's fee, and each custodian makes up its own.
  [/运营|外包|行政|服务费|其[他它]应付|应付[账帐]?款/, '2241'],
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

/** Names that say what is owed to the fund, whichever account they are filed under. */
const RECEIVABLES: Rules = [
  [/应[收计].*利息/, '1204'],
  [/应收.*(股利|红利|股息)/, '1203'],
  [/应收(基金|份额)?[申认]购/, '1207'],
];

/** Likewise, what the fund owes. A bare 服务费 or 手续费 is not among them, as it takes its meaning from its parent. */
const PAYABLES: Rules = [
  [/(增值|附加|所得|城建|建设|利息|红利|股息)税(?!负债)|教育费?附加|应[交缴付]税/, '2221'],
  [/应[付计].*利息/, '2231'],
  [/销售(服务)?费/, '2208'],
  [/(管理|受托)人报酬|(?<![账帐]户|行政|运营)管理费|业绩报酬/, '2206'],
  [/(?<!转)托管费|托管人报酬|保管费/, '2207'],
  [/投资顾问费|投顾费/, '2210'],
  [/(运营|外包|行政)(服务|管理)*费/, '2241'],
  [/审计师?费|信息披露费|信披费|[账帐]户维护费/, '2501'],
  [/赎回费/, '2204'],
  [/赎回款/, '2203'],
  [/应付交易费用|(?<!尾随|销售)佣金/, '2209'],
  [/应付(利润|收益|红利|股利)/, '2232'],
];

const SETTLEMENT: Rules = [[/(证券|交易)(清算|交收)款/, '3003']];
/** The accounts whose sub-accounts are all of their kind, whatever else those are named after. */
const CLOSED = /^(2221|2901|1811|3102|320\d)$/;
/** The accounts whose sub-accounts bear the names of banks and securities. */
const HELD = /^(10|11|1202|15|2001|2101|2202)/;

const named = (rules: Rules, name: string) => rules.find(([pattern]) => pattern.test(name))?.[1];

/** A leaf's code in the standard chart. Names decide, since custodians' codes differ, and the nearest name wins. */
export function chartCodeOf(leaf: Account): string {
  const names = namesOf(leaf);
  const filed = filedUnder(leaf, names);
  if (CLOSED.test(filed)) return filed;
  const side = leaf.code[0];
  const rules = overriding(side, filed);
  for (const name of names) {
    // Some systems join the names of all levels, as in 应付托管费_外包服务费.
    const code = [...name.split(/[_-]/).reverse(), name].map((part) => named(rules, part)).find(Boolean);
    if (code) return code;
  }
  return filed;
}

/** The names of an account and of those above it, nearest first. */
export const namesOf = (account: Account): string[] => lineage(account).map(({ name }) => name.replaceAll(' ', ''));

function overriding(side: string | undefined, filed: string): Rules {
  // Older tables keep accrued interest in an account of its own, newer ones under what earns it.
  if (HELD.test(filed)) return side === '2' ? PAYABLES.filter(([, code]) => code === '2231') : RECEIVABLES;
  if (side === '1') return [...RECEIVABLES, ...SETTLEMENT];
  if (side === '2') return [...PAYABLES, ...SETTLEMENT];
  return [...RECEIVABLES, ...PAYABLES.filter(([, code]) => code === '2209'), [/应付(基金|份额)?赎回款/, '2203']];
}

/** The standard code of the top account that a leaf is filed under. */
function filedUnder(leaf: Account, names: string[]): string {
  const own = leaf.code.slice(0, 4);
  const side = own[0];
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
