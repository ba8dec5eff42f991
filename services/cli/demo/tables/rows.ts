import {
  type Decimal,
  divide,
  format,
  integer,
  money,
  mulDiv,
  multiply,
  ONE,
  sum,
} from '../../../../shared/accounting/decimal/decimal';
import { groupBy } from '../../../../shared/base/collections';
import { type Dialect, type Leaf, leavesOf } from './leaves';
import type { Fund } from './model';
import { sidesOf, totalsOf } from './totals';

type Figures = Partial<Omit<Leaf, 'path'>>;
type Line = { code: string; name?: string } & Figures;
type Totals = ReturnType<typeof totalsOf>;

const PLAIN_HEADER = ['科目代码,科目名称,数量,单位成本,成本,成本占净值%,市价,市值,市值占净值%,估值增值,停牌信息'];
const DOTTED_HEADER = [
  '科目代码,科目名称,币种,汇率,数量,单位成本,成本,,成本占比,行情,市值,,市值占比,估值增值,停牌信息',
  ',,,,,,原币,本币,,,原币,本币,,,',
];
export const DOTTED_MERGES = ['A1:O1', 'A2:O2', 'G4:H4', 'K4:L4', ...[...'ABCDEFIJMNO'].map((at) => `${at}4:${at}5`)];

/** The whole table as text cells, with every subtotal and total in line. */
export function rowsOf(fund: Fund, dialect: Dialect = 'plain'): string[][] {
  const dotted = dialect === 'dotted';
  const leaves = leavesOf(fund, dialect);
  const totals = totalsOf(fund, leaves);
  const unitNav = format(totals.unitNav, fund.navDecimals);
  const title = dotted
    ? [
        [`${fund.code}_${fund.name}_资产估值表_${fund.date.replaceAll('-', '')}`],
        [`青岚资产管理有限公司_${fund.name}_专用表`],
      ]
    : [['证券投资基金估值表'], [`青岚资产管理有限公司___${fund.name}___专用表`]];
  const dated = [`估值日期：${fund.date}`, '', `产品代码：${fund.code}`, '', `单位净值：${unitNav}`];
  const header = (dotted ? DOTTED_HEADER : PLAIN_HEADER).map((labels) => labels.split(','));
  const lines = [
    ...accountLines(leaves, dotted ? '.' : ''),
    { code: '' },
    ...summaryLines(fund, leaves, totals, dotted),
  ];
  const rows = [...title, dated, ...header, ...lines.map((line) => cellsOf(line, totals.netAssets, dotted))];
  return rows.map((cells) => Array.from(header[0] ?? [], (_, column) => cells[column] ?? ''));
}

function accountLines(leaves: Leaf[], dot: string, depth = 0, above = ''): Line[] {
  const groups = [...groupBy(leaves, ({ path }) => path[depth]?.[0] ?? '')].sort(([a], [b]) => (a < b ? -1 : 1));
  return groups.flatMap(([own, below]) => {
    const code = above ? `${above}${dot}${own}` : own;
    const [first] = below;
    const name = first?.path[depth]?.[1];
    if (first?.path.length === depth + 1) return below.map((leaf) => ({ ...leaf, code, name }));
    const counted = below.every(({ gain }) => gain) ? below : below.filter(({ gain }) => !gain);
    const [cost, value] = [sum(counted, (leaf) => leaf.cost), sum(counted, (leaf) => leaf.value)];
    return [{ code, name, cost, value }, ...accountLines(below, dot, depth + 1, code)];
  });
}

function summaryLines(fund: Fund, leaves: Leaf[], totals: Totals, dotted: boolean): Line[] {
  const [atCost, atMarket] = [sidesOf(leaves, 'cost'), sidesOf(leaves, 'value')];
  const [assets, liabilities, netAssets, unitNav] = dotted
    ? ['资产合计', '负债合计', '资产净值', '今日单位净值']
    : ['资产类合计:', '负债类合计:', '基金资产净值:', '基金单位净值：'];
  const classes = totals.classes.length > 1 ? totals.classes : [];
  const ofClasses = (label: string, line: (stated: Totals['classes'][number]) => Omit<Line, 'code'> | undefined) =>
    classes.flatMap((stated) => {
      const [bare, id, cells] = [label.replace(/[:：]$/, ''), `${fund.code.slice(1)}${stated.id}`, line(stated)];
      const name = `${fund.name}${stated.id}类`;
      return cells ? [{ code: dotted ? `－－${bare}其中[${id}][${name}]` : `${bare}:${id}${name}`, ...cells }] : [];
    });
  const capital = ({ units }: { units: Decimal }) => ({ quantity: units, cost: units, value: units });
  const nav = (value: Decimal) => ({ name: format(value, fund.navDecimals) });
  const lines: Line[] = [
    { code: '实收资本', ...capital(totals) },
    ...ofClasses('实收资本', capital),
    { code: assets, cost: atCost.assets, value: atMarket.assets },
    { code: liabilities, cost: atCost.liabilities, value: atMarket.liabilities },
    { code: netAssets, cost: atCost.netAssets, value: atMarket.netAssets },
    ...ofClasses(netAssets, (stated) => ({ [fund.moneyFund ? 'cost' : 'value']: stated.netAssets })),
    { code: unitNav, ...nav(totals.unitNav) },
    ...ofClasses(unitNav, (stated) => nav(stated.unitNav)),
  ];
  if (fund.distributableProfit) lines.push({ code: '可分配收益', name: fund.distributableProfit });
  if (!fund.moneyFund) {
    const cumulative = ofClasses('累计单位净值', (stated) => nav(stated.cumulativeNav));
    return [...lines, { code: '累计单位净值', ...nav(totals.cumulativeNav) }, ...cumulative];
  }
  const shadow = atMarket.netAssets - atCost.netAssets;
  const { incomePer10k, sevenDayYield, deviation } = fund.moneyFund;
  return [
    ...lines,
    { code: '每万份基金收益：', name: incomePer10k },
    ...ofClasses('每万份基金收益', (stated) => (stated.incomePer10k ? { name: stated.incomePer10k } : undefined)),
    { code: '七日年化收益率：', name: `${sevenDayYield}%` },
    ...ofClasses('七日年化收益率', (stated) =>
      stated.sevenDayYield ? { name: `${stated.sevenDayYield}%` } : undefined,
    ),
    { code: '偏离度：', name: `${deviation ?? format(mulDiv(shadow, integer(100), atCost.netAssets, 4), 4)}%` },
  ];
}

function cellsOf(line: Line, netAssets: Decimal, dotted: boolean): string[] {
  const { code, name = '', quantity, cost, value, price, rate = ONE } = line;
  if (cost === undefined && value === undefined) return [code, name];
  const shown = (figure: Decimal | undefined, show = money) => (figure === undefined ? '' : show(figure));
  const ratio = (figure: Decimal) =>
    format(mulDiv(figure, integer(dotted ? 1 : 100), netAssets || ONE, dotted ? 6 : 4), 4);
  const held = price !== undefined;
  const count = [shown(quantity), quantity && cost ? money(divide(cost, quantity)) : ''];
  const end = [shown(value, ratio), cost && value && cost !== value ? money(value - cost) : '', held ? '正常交易' : ''];
  if (!dotted) {
    const inYuan = shown(price, (own) => format(multiply(own, rate, 8), 2));
    return [code, name, ...count, shown(cost), shown(cost, ratio), inYuan, shown(value), ...end];
  }
  const foreign = rate !== ONE;
  const ownValue = foreign && quantity && price ? multiply(quantity, price) : value;
  return [
    ...[code, name, foreign ? 'HKD' : 'CNY', format(rate), ...count],
    ...[shown(cost, (yuan) => money(divide(yuan, rate))), shown(cost), shown(cost, ratio)],
    ...[shown(price), shown(ownValue), shown(value), ...end],
  ];
}
