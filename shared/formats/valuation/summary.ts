import type { StatedClass } from '../../../contracts/files/statements';
import { type Decimal, format, money } from '../../accounting/decimal/decimal';
import { groupBy } from '../../base/collections';
import { type Figures, isFigure } from '../table/figures';
import { cellAt, type Sheet, textAt } from '../table/sheet';
import { foreignAt, type Layout } from './layout';

export const OWNER = '(?:基金|产品|(?:集合|资管|信托)?计划|委托|信托|组合|今日|本日|当日|期末)*';
const LABELS = {
  totalAssets: '资产类?(?:合计|总计|总值|总额)|总资产|totalassets',
  totalLiabilities: '负债类?(?:合计|总计|总值|总额)|总负债|totalliabilities',
  unitNav: '(?:资产)?(?:单位|份额)(?:资产)?净值|unitnav|navperunit',
  netAssets: '(?:资产|财产)净值(?:合计)?|净资产值?(?:合计)?|netassets',
  units: '实收(?:资本|基金|信托)(?:金额|份额|合计)?|总份额|份额(?:总额|总数|合计|余额)?|units',
  sidePockets: '侧袋(?:账户)?(?:资产)?净值',
};
type Item = keyof typeof LABELS;
/** The figures that every table has. */
export type Total = Exclude<Item, 'sidePockets'>;

const PATTERNS = Object.entries(LABELS).map(([item, label]) => ({
  item: item as Item,
  pattern: new RegExp(
    `^(?:其中:?)?([A-Z][类级](?:份额)??)?${OWNER}(?:${label})(?:\\((?:元|份|按?市值|人民币)\\))?(.*)$`,
    'i',
  ),
}));
const CLASS_AFTER = /^(?::|其中|[-_([]|(?=\w{0,12}[A-Z][类级]?(?:份额)?:?$))/;

/** A class's code and name, as in `550008青岚累计优选A`. The words in a name say nothing of the figure. */
const CODE_AND_NAME = /[A-Z0-9]{6}[^()%:]*[A-Z][类级]?\]?:?$/;

export interface SummaryRow {
  item: Item;
  /** The class, or empty for the whole fund. */
  label: string;
  row: number;
}

/** Reads a label below the accounts, such as `基金资产净值:D01266A类`. */
export function summaryRowOf(written: string, row: number): SummaryRow | undefined {
  const text = written
    .slice(0, 200)
    .replace(/\s/g, '')
    .replace(/^[-—–[]+|^[一二三四五六七八九十]、/, '');
  for (const { item, pattern } of PATTERNS) {
    const [matched, before, rest = ''] = pattern.exec(text) ?? [];
    if (!matched) continue;
    if (/^[:\]]*$|^:[\d,]+[.,]\d+$/.test(rest)) return { item, label: before ?? '', row };
    if (
      !CLASS_AFTER.test(rest) ||
      /增长率|%|成本|累计|昨日|[年期月]初|原币|影子|\([万千亿][元份]\)/.test(rest.replace(CODE_AND_NAME, ''))
    )
      return undefined;
    return { item, label: rest.replace(/^(:|其中|[-_])+|:$/g, ''), row };
  }
  return undefined;
}

export interface Stated {
  value: Decimal;
  row: number;
  /** How many decimals the cell shows. */
  places: number;
  /** The table lacks the figure, so it was worked out. */
  computed?: boolean;
}

/** The totals below the accounts. Each dialect puts their figures in different columns. */
export class Summary {
  constructor(
    private readonly sheet: Sheet,
    private readonly layout: Layout,
    private readonly figures: Figures,
    private readonly lines: SummaryRow[],
  ) {}

  fund(item: Item, atMarket: boolean): Stated | undefined {
    return this.stated(
      this.lines.filter(({ label }) => label === ''),
      item,
      atMarket,
    );
  }

  classes(atMarket: boolean): StatedClass[] {
    const lines = this.lines.filter(({ label }) => label !== '');
    const byLetter = groupBy(lines, ({ label }) => classOf(label));
    const clashes = [...byLetter.values()].some((group) =>
      [...groupBy(group, ({ item }) => item).values()].some((same) =>
        same.some(({ label }) => label !== same[0]?.label),
      ),
    );
    return [...(clashes ? groupBy(lines, ({ label }) => label) : byLetter)].map(([id, group]) => {
      const [netAssets, units, unitNav] = (['netAssets', 'units', 'unitNav'] as const).map(
        (item) =>
          this.stated(group, item, atMarket)?.value ?? (group.some((line) => line.item === item) ? 0n : undefined),
      );
      const navRow = group.find(({ item }) => item === 'unitNav')?.row;
      const currency = navRow === undefined ? undefined : foreignAt(this.sheet, navRow, this.layout);
      return {
        class: id,
        label: group[0]?.label ?? id,
        netAssets: netAssets === undefined ? undefined : money(netAssets),
        units: units === undefined ? undefined : money(units),
        unitNav: unitNav ? format(unitNav, 4) : undefined,
        ...(currency && { currency }),
        row: (group[0]?.row ?? 0) + 1,
      };
    });
  }

  private stated(lines: SummaryRow[], item: Item, atMarket: boolean): Stated | undefined {
    const { name, quantity, cost, marketValue, price } = this.layout;
    const amounts = atMarket ? [marketValue, cost] : [cost, marketValue];
    const columns = { units: [quantity, ...amounts, name], unitNav: [name, ...amounts, quantity, price] };
    const own = lines.filter((line) => line.item === item);
    let zero: Stated | undefined;
    for (const column of item === 'units' || item === 'unitNav' ? columns[item] : [...amounts, name]) {
      for (const { row } of own) {
        if (column === name && !isFigure(cellAt(this.sheet, row, column))) continue;
        const value = item === 'unitNav' ? this.figures.exact(row, column) : this.figures.amount(row, column);
        if (value === undefined) continue;
        const found = { value, row, places: /[.,](\d{1,8})$/.exec(textAt(this.sheet, row, column))?.[1]?.length ?? 0 };
        // Some dialects fill every empty cell with 0, but in its own column an amount may truly be 0.
        if (value !== 0n || (column === amounts[0] && item !== 'units' && item !== 'unitNav')) return found;
        zero ??= found;
      }
    }
    return zero;
  }
}

export function classOf(label: string): string {
  // The end of the label comes first, since the fund's own name may have a letter and 类 in it.
  const atEnd = /(?<![A-Z])([A-Z])[类级]?(?:份额)?[\])]?$/.exec(label);
  const letter =
    /^「(.+)」$/.exec(label) ?? atEnd ?? /([A-Z]\d?)[类级]/.exec(label) ?? /([A-Z])(?:份额)?[\])]?$/.exec(label);
  return letter?.[1] ?? /[A-Z0-9]{6}/.exec(label)?.[0] ?? label;
}
