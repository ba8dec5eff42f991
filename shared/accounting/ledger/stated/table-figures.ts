import type { ClassValue } from '../../../../contracts/books/closed-day';
import type { PublishedFigure } from '../../../../contracts/files/published-figures';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import type { Terms } from '../../../../contracts/terms/terms';
import { abs, type Decimal, decimal, format, money, ONE, sum } from '../../decimal/decimal';
import { apportion } from '../classes';
import { distributable } from '../closing/distributions';
import { statedEquity } from './table-leaves';

/** The classes with the figures that the table states for them, in place of what the book would work out. */
export function withTableFigures(
  classes: readonly ClassValue[],
  table: ValuationStatement,
  terms: Terms,
): ClassValue[] {
  const { figures = [] } = table;
  const inUse = classes.filter(({ units }) => decimal(units) !== 0n);
  const ofFund = (wanted: PublishedFigure) => figures.find((each) => each.figure === wanted && !each.class)?.value;
  const ofClass = (wanted: PublishedFigure, value: ClassValue) => {
    const own = figures.filter(({ figure }) => figure === wanted);
    const alone = inUse.length === 1 && inUse[0] === value;
    return (
      own.find((each) => each.class === value.class)?.value ??
      (alone ? (ofFund(wanted) ?? (own.length === 1 ? own[0]?.value : undefined)) : undefined)
    );
  };
  const profits = profitsOf(
    classes.map((value) => ofClass('distributableProfit', value)),
    ofFund('distributableProfit'),
    classes,
    terms,
  );
  const unrealised = statedUnrealised(table, classes);
  return classes.map((value, index) => {
    const cumulativeNav = ofClass('cumulativeNav', value);
    const unitNav =
      table.classes.find((each) => each.class === value.class)?.unitNav ??
      (inUse.length === 1 ? table.unitNav : value.unitNav);
    const whole = ofFund('cumulativeNav');
    // Where only the whole fund's figure is stated, it is the best that is known of a class with no history.
    const distributed = cumulativeNav
      ? paidToDate(cumulativeNav, unitNav, terms, value.distributed)
      : (value.distributed ??
        (whole && !value.currency && inUse.includes(value) ? paidToDate(whole, table.unitNav, terms) : undefined));
    const stated = {
      cumulativeNav,
      incomePer10k: ofClass('incomePer10k', value),
      sevenDayYield: ofClass('sevenDayYield', value),
      deviation: ofFund('deviation'),
    };
    return { ...withProfit(value, profits[index], unrealised?.[index], terms), distributed, ...stated };
  });
}

/** The book's own figure stays if the table's differs from it only by rounding. */
function paidToDate(
  cumulativeNav: string,
  unitNav: string,
  { navDecimals }: Terms,
  known?: string,
): string | undefined {
  const paid = decimal(cumulativeNav) - decimal(unitNav);
  const places = Math.min(...[cumulativeNav, unitNav].map((text) => text.split('.')[1]?.length ?? 0));
  const step = ONE / 10n ** BigInt(Math.max(places, 3));
  if (abs(paid - decimal(known ?? '0')) < step) return known;
  return paid === 0n ? undefined : format(paid, navDecimals);
}

/** A figure for the whole fund is shared so that each class has the same part of its net assets held back. */
function profitsOf(
  own: (string | undefined)[],
  whole: string | undefined,
  classes: readonly ClassValue[],
  terms: Terms,
): (Decimal | undefined)[] {
  if (whole === undefined || own.some(Boolean))
    return own.map((each) => (each === undefined ? undefined : decimal(each)));
  const undistributed = classes.map((value) => distributable(value, terms).undistributed);
  const heldBack = shared(sum(undistributed, (each) => each) - decimal(whole), classes);
  return undistributed.map((each, index) => each - (heldBack[index] ?? 0n));
}

const shared = (amount: Decimal, classes: readonly ClassValue[]) =>
  apportion(
    amount,
    classes.map(({ netAssets }) => decimal(netAssets)),
  );

function statedUnrealised(table: ValuationStatement, classes: readonly ClassValue[]): Decimal[] | undefined {
  const own = statedEquity(table).filter(({ path }) => path.includes('未实现'));
  return own.length === 0 ? undefined : shared(-sum(own, ({ balance }) => decimal(balance)), classes);
}

/** The unrealised part follows from the stated profit, so that days closed from events go on from it. */
function withProfit(
  value: ClassValue,
  profit: Decimal | undefined,
  stated: Decimal | undefined,
  terms: Terms,
): ClassValue {
  const known = stated ?? decimal(value.unrealised ?? '0');
  const heldBack = profit === undefined ? undefined : distributable(value, terms).undistributed - profit;
  // With unrealised losses nothing is held back, so the profit does not show their size.
  const unrealised = heldBack === undefined || (heldBack === 0n && known < 0n) ? known : heldBack;
  return {
    ...value,
    unrealised: unrealised === 0n ? undefined : money(unrealised),
    distributable: profit === undefined ? undefined : money(profit),
  };
}
