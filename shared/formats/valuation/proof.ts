import type { Gap, ValuationStatement } from '../../../contracts/files/statements';
import { abs, type Decimal, decimal, divide, format, multiply, ONE, sum } from '../../accounting/decimal/decimal';
import type { Stated, Total } from './summary';
import { type Account, type Leaves, withinRounding } from './tree';

type Parts = Pick<ValuationStatement, 'positions' | 'balances' | 'classes' | 'sidePockets'>;

/** Checks a table against its own totals, and returns each difference. */
export function gapsOf(
  totals: Record<Total, Stated>,
  { positions, balances, classes, sidePockets = '0' }: Parts,
  mismatches: Leaves['mismatches'],
  worth: (account: Account) => Decimal,
  precision = 0n,
): Gap[] {
  const gaps: Gap[] = [];
  const compare = (check: Gap['check'], subject: string, { value, row }: Omit<Stated, 'places'>, computed: Decimal) => {
    const parts = check === 'net-assets' ? positions.length + balances.length : check === 'totals' ? 2 : classes.length;
    if (withinRounding(value - computed, parts, /^(unit-nav|subtotal)$/.test(check) ? 0n : precision)) return;
    const show = (figure: Decimal) => format(figure, check === 'unit-nav' ? 4 : 2);
    gaps.push({
      check,
      subject,
      stated: show(value),
      computed: show(computed),
      gap: show(value - computed),
      row: row + 1,
    });
  };
  const { totalAssets, totalLiabilities, netAssets, units, unitNav } = totals;
  const leaves = sum(positions, (held) => decimal(held.marketValue)) + sum(balances, (leaf) => decimal(leaf.balance));
  compare('net-assets', 'net assets, against the holdings and balances', netAssets, leaves);
  compare(
    'totals',
    'net assets, against assets less liabilities',
    netAssets,
    totalAssets.value - totalLiabilities.value,
  );
  for (const { account, computed } of mismatches) {
    compare(
      'subtotal',
      `account ${account.code}, against those below it`,
      { value: worth(account), row: account.row },
      computed,
    );
  }
  // A number cell does not show its trailing zeros, and some funds publish three decimals.
  const places = Math.max(3, unitNav.places);
  const ofClasses = { netAssets: { ...netAssets, value: netAssets.value - decimal(sidePockets) }, units };
  // Rounded net assets and units give a unit NAV only roughly.
  const roughlyGives = (assets: Decimal, count: Decimal, nav: Decimal) =>
    precision > 0n &&
    abs(multiply(nav, count) - assets) <= multiply(precision, ONE + abs(nav)) + abs(count) / 10n ** BigInt(places) / 2n;
  if (units.value !== 0n && !roughlyGives(ofClasses.netAssets.value, units.value, unitNav.value)) {
    compare(
      'unit-nav',
      'unit NAV, against net assets ÷ units',
      unitNav,
      divide(ofClasses.netAssets.value, units.value, places),
    );
  }
  for (const [item, check, subject] of [
    ['netAssets', 'class-net-assets', 'net assets'],
    ['units', 'class-units', 'units'],
  ] as const) {
    const figures = classes.flatMap((stated) => stated[item] ?? []);
    if (figures.length > 0) compare(check, `${subject}, against the classes`, ofClasses[item], sum(figures, decimal));
  }
  for (const { class: id, netAssets: assets, units: count, unitNav: nav, currency, row } of classes) {
    if (!assets || !count || !nav || currency || decimal(count) === 0n) continue;
    if (roughlyGives(decimal(assets), decimal(count), decimal(nav))) continue;
    const shown = Math.max(places, format(decimal(nav)).split('.')[1]?.length ?? 0);
    const computed = divide(decimal(assets), decimal(count), Math.min(shown, 8));
    compare(
      'unit-nav',
      `unit NAV of class ${id}, against net assets ÷ units`,
      { value: decimal(nav), row: row - 1 },
      computed,
    );
  }
  return gaps;
}
