import type { BookState } from '../../../../contracts/books/closed-day';
import type { Restated } from '../../../../contracts/reports/publication';
import type { Terms } from '../../../../contracts/terms/terms';
import { explainRestated } from '../../../../contracts/wording/restated';
import { sourceWord } from '../../../../contracts/words';
import {
  type Decimal,
  decimal,
  divide,
  format,
  money,
  mulDiv,
  sum,
} from '../../../../shared/accounting/decimal/decimal';
import { carryingValue } from '../../../../shared/accounting/instruments/modules';
import { totalsOf, withCumulativeNav } from '../../../../shared/accounting/ledger/views';
import { Rates } from '../../../../shared/accounting/market/rates';
import { type Cell, figure, type Grid } from '../../../../shared/formats/grids/grid';
import { type AccountRow, accountRows } from './valuation-rows';

const HUNDRED = decimal('100');
const percent = (fraction: string) => `${format(decimal(fraction) * 100n, 3)}%`;

/** A book's day as a valuation table (估值表), in the layout that most custodians use. */
export function valuationGrid(state: BookState, terms: Terms, restated?: Restated): Grid {
  const netAssets = decimal(state.netAssets);
  const rates = new Rates(state.rates);
  const share = (amount: Decimal) =>
    figure(netAssets === 0n ? undefined : format(mulDiv(amount, HUNDRED, netAssets, 4), 4));
  const columns = {
    科目代码: ({ code }) => code,
    科目名称: ({ name }) => name,
    数量: ({ quantity }) => figure(quantity === undefined ? undefined : format(quantity)),
    单位成本: ({ cost, quantity }) => figure(quantity ? format(divide(cost, quantity, 4), 4) : undefined),
    成本: ({ cost }) => figure(money(cost)),
    '成本占净值%': ({ cost }) => share(cost),
    市价: ({ held }) => figure(held?.close?.quote ?? held?.close?.price),
    市值: ({ value }) => figure(money(value)),
    '市值占净值%': ({ value }) => share(value),
    估值增值: ({ cost, value }) => figure(value === cost ? undefined : money(value - cost)),
    证券标识: ({ held }) => held?.security ?? '',
    币种: ({ local }) => local?.currency ?? '',
    汇率: ({ local }) => figure(local && format(rates.of(local.currency), 2)),
    原币成本: ({ local }) => figure(local && money(local.cost)),
    原币市值: ({ local }) => figure(local && money(local.value)),
    价格来源: ({ held }) => sourceWord(held?.close?.source ?? '', 'zh'),
    价格日期: ({ held }) => held?.close?.date ?? '',
    侧袋: ({ held }) => held?.pocket ?? '',
  } satisfies Record<string, (line: AccountRow) => Cell>;
  const header = Object.keys(columns) as (keyof typeof columns)[];
  const row = (line: AccountRow) => header.map((name) => columns[name](line));
  const below = (cells: Partial<Record<keyof typeof columns, Cell>>) => header.map((name) => cells[name] ?? '');

  const gainsOn = (sign: bigint) =>
    sum(state.positions, (held) =>
      carryingValue(held) * sign > 0n ? decimal(held.marketValue) - decimal(held.cost) : 0n,
    );
  const total = (code: string, amount: string, gains: Decimal) =>
    row({ code, name: '', cost: decimal(amount) - gains, value: decimal(amount) });
  const totals = totalsOf(state);
  const pocketed = sum(state.pockets ?? [], (pocket) => decimal(pocket.netAssets));
  const units = sum(state.classes, (value) => decimal(value.units));
  const places = Math.max(terms.navDecimals, 3);
  const unitNav = format(units === 0n ? 0n : divide(netAssets - pocketed, units, places), places);
  const classes = state.classes.map((value) => ({
    ...withCumulativeNav(value),
    label: /^[A-Z]\d?$/.test(value.class) ? `${value.class}类` : `「${value.class}」`,
  }));
  const title: Cell[][] = [
    ['证券投资基金估值表'],
    [`基金名称：${terms.name ?? terms.fund}`],
    [`基金代码：${terms.fund}`],
    [`估值日期：${state.date}`],
  ];
  return {
    name: '估值表',
    header: title.length,
    rows: [
      ...title,
      header,
      ...accountRows(state, terms).map(row),
      [],
      total('资产类合计:', totals.totalAssets, gainsOn(1n)),
      total('负债类合计:', totals.totalLiabilities, -gainsOn(-1n)),
      total('基金资产净值:', state.netAssets, gainsOn(1n) + gainsOn(-1n)),
      ...classes.map((value) => below({ 科目代码: `基金资产净值:${value.label}`, 市值: figure(value.netAssets) })),
      ...(state.pockets ? [below({ 科目代码: '侧袋账户资产净值:', 市值: figure(money(pocketed)) })] : []),
      ['实收资本:', '', figure(money(units))],
      ...classes.map((value) => [`实收资本:${value.label}`, '', figure(value.units)]),
      ['基金单位净值:', unitNav],
      ...classes.map(({ label, unitNav: nav, currency }) =>
        below({ 科目代码: `基金单位净值:${label}`, 科目名称: nav, 币种: currency }),
      ),
      ...classes.flatMap(({ label, distributed, cumulativeNav }, at) =>
        distributed || state.classes[at]?.cumulativeNav ? [[`累计单位净值:${label}`, cumulativeNav]] : [],
      ),
      ...classes.flatMap(({ label, distributable }) => (distributable ? [[`可分配利润:${label}`, distributable]] : [])),
      ...classes.flatMap(({ label, incomePer10k }) => (incomePer10k ? [[`每万份收益:${label}`, incomePer10k]] : [])),
      ...classes.flatMap(({ label, sevenDayYield }) =>
        sevenDayYield ? [[`七日年化收益率:${label}`, percent(sevenDayYield)]] : [],
      ),
      ...classes.slice(0, 1).flatMap(({ deviation }) => (deviation ? [['偏离度:', percent(deviation)]] : [])),
      ...(restated ? [[`备注：${explainRestated(restated, 'zh')}`]] : []),
    ],
  };
}
