import type { ValuationStatement } from '../../../contracts/files/statements';
import { type Decimal, decimal, divide, sum } from '../../accounting/decimal/decimal';
import type { Notes } from '../reading/notes';
import { truncated } from '../reading/refusals';
import { labelled, type Sheet } from '../table/sheet';
import type { Stated, Summary, Total } from './summary';
import type { Account } from './tree';

/**
 * Whether the table is a money fund's. Its book values are in the cost column, and its market values are shadow prices.
 */
export function isAtCost(summary: Summary, remarks: string[]): boolean {
  const [atCost, atMarket] = [false, true].map((basis) => summary.fund('netAssets', basis)?.value);
  const units = summary.fund('units', false)?.value;
  if (!atCost || (atMarket === units && atCost !== units)) return false;
  const says = (pattern: RegExp) => remarks.some((label) => pattern.test(label));
  return says(/影子|偏离(度|金额)/) || (says(/万份|七日年?化?收益/) && atCost === units);
}

interface Fallbacks {
  title: Sheet['rows'];
  capital: Account | undefined;
  classes: ValuationStatement['classes'];
}

export function totalsOf(
  summary: Summary,
  atMarket: boolean,
  fallbacks: Fallbacks,
  notes: Notes,
): Record<Total, Stated> {
  const needed = (item: Total, label: string, fallback?: Stated): Stated => {
    const stated = summary.fund(item, atMarket) ?? fallback;
    if (!stated) throw truncated(`the valuation table has no figure for ${label}`);
    return stated;
  };
  const netAssets = needed('netAssets', 'net assets (资产净值)');
  const derived = (value: Decimal | undefined, places = 2) =>
    value === undefined ? undefined : { value, row: netAssets.row, places };
  const totalAssets = needed('totalAssets', 'total assets (资产合计)');
  // A fund that owes nothing may leave the row blank.
  const noDebts = derived(totalAssets.value === netAssets.value ? 0n : undefined);
  const totalLiabilities = needed('totalLiabilities', 'total liabilities (负债合计)', noDebts);
  const { title, capital, classes } = fallbacks;
  const ofClasses = sum(classes, (stated) => decimal(stated.units ?? '0')) || undefined;
  const units = needed('units', 'units (实收资本)', derived(capital?.quantity || capital?.cost || ofClasses));
  const heading = /^\d{1,9}\.(\d{1,8})/.exec(labelled(title, /(?:今日|基金)?(?:单位|份额)净值/) ?? '');
  const inTitle = heading ? derived(decimal(heading[0]), heading[1]?.length) : undefined;
  const inRow = summary.fund('unitNav', atMarket);
  let unitNav: Stated | undefined = inRow?.value ? inRow : inTitle;
  if (inTitle?.value && unitNav && inTitle.value !== unitNav.value) {
    notes.warn('unit-nav-differs', `the title gives a unit NAV of ${heading?.[0]}, row ${unitNav.row + 1} another`);
  }
  if (!unitNav) {
    notes.warn('unit-nav-computed', 'the table states no unit NAV for the fund, so it is net assets ÷ units');
    unitNav = {
      value: units.value ? divide(netAssets.value, units.value, 4) : 0n,
      row: netAssets.row,
      places: 4,
      computed: true,
    };
  }
  return { totalAssets, totalLiabilities, netAssets, units, unitNav };
}
