import type { PublishedFigure } from '../../../../../contracts/files/published-figures';
import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import { figureOfField } from '../../../../../contracts/reports/stated-figures';
import {
  abs,
  type Decimal,
  decimal,
  integer,
  mulDiv,
  ONE,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import type { Finding } from '../../day/context/finding';
import type { BalanceSheet } from '../gaps/sheet';
import { type FigurePair, stepOf } from './pair-figures';

/** What has been found of a day so far. */
export interface Found {
  sheets: BothSides<BalanceSheet>;
  /** A class's unit NAV as each side states it. With no class, or with none stated, the fund's. */
  unitNavs(id: string | undefined): BothSides<string>;
  /** With those of the figures that were compared earlier. */
  findings: readonly Finding[];
}

/** Some roots, and the most that they can move a figure by. */
interface Reach {
  roots: string[];
  most: Decimal;
}

const PLACES = 12;
const gapOf = (values: BothSides<string | null>): Decimal =>
  decimal(values.manager ?? '0') - decimal(values.custodian ?? '0');
const over = (amount: Decimal, divisor: Decimal, times = ONE): Decimal =>
  divisor ? abs(mulDiv(amount, times, divisor, PLACES)) : 0n;
const rootsBehind = (findings: readonly Finding[]): string[] =>
  findings.flatMap(({ id, causedBy }) => (causedBy.length > 0 ? causedBy : id));
const scaled = ({ roots, most }: Reach, divisor: Decimal, times = ONE): Reach => ({
  roots,
  most: over(most, divisor, times),
});

/** The roots that account for a figure's difference, if any do, and otherwise the part that is its own. */
export function causesOf(pair: FigurePair, found: Found): { causedBy: string[]; ownGap: Decimal } {
  const gap = gapOf(pair);
  const navs = found.unitNavs(pair.class);
  if (pair.figure === 'cumulativeNav') {
    // It is the unit NAV and what has been distributed, so it must differ by just what the unit NAV does.
    const ownGap = gap - gapOf(navs);
    const steps = [pair, navs].flatMap((values) => SIDES.map((side) => stepOf(bothSides(() => values[side]))));
    const slack = new Set(steps).size > 1 ? steps.reduce((a, b) => (a > b ? a : b)) : 0n;
    return { causedBy: abs(ownGap) <= slack && gapOf(navs) !== 0n ? navRoots(pair, found) : [], ownGap };
  }
  const reaches = reachesOf(pair, found).filter(({ roots, most }) => roots.length > 0 && most > 0n);
  const follows = abs(gap) <= sum(reaches, ({ most }) => most) + stepOf(pair);
  return { causedBy: follows ? reaches.flatMap(({ roots }) => roots) : [], ownGap: gap };
}

function navRoots({ class: id }: FigurePair, { findings }: Found): string[] {
  const navs = findings.filter(
    ({ area, differences }) =>
      area === 'nav' && differences.some(({ field }) => /^(netAssets|units|unitNav)$/.test(field)),
  );
  const own = navs.filter(({ key }) => key === id);
  return rootsBehind(own.length > 0 ? own : navs);
}

/** A table does not show how it works these figures out, so they are held only to what the other differences can do. */
function reachesOf(pair: FigurePair, found: Found): Reach[] {
  const { sheets, findings } = found;
  const { fund } = sheets.manager;
  const ofClass = (sheet: BalanceSheet) => sheet.classes.find((item) => item.class === pair.class) ?? sheet.fund;
  const units = decimal(ofClass(sheets.manager).units);
  const netAssets = decimal(fund.netAssets ?? '0');
  const navs = found.unitNavs(pair.class);
  const value = abs(decimal(pair.manager));

  const roots = findings.filter(({ causedBy }) => causedBy.length === 0);
  const reach = (of: readonly Finding[], size: (root: Finding) => Decimal): Reach => {
    const moving = of.filter((root) => size(root) !== 0n);
    return { roots: moving.map(({ id }) => id), most: sum(moving, (root) => abs(size(root))) };
  };
  const figure = (name: PublishedFigure): Reach => {
    const own = findings.filter(({ area, key }) => area === 'nav' && key === name);
    const rows = own.flatMap(({ differences }) => differences);
    const same = rows.filter(({ field }) => figureOfField(field)?.class === pair.class);
    const most = (same.length > 0 ? same : rows).reduce(
      (largest, row) => (abs(gapOf(row)) > largest ? abs(gapOf(row)) : largest),
      0n,
    );
    return { roots: rootsBehind(own), most };
  };
  const unitNav: Reach = { roots: navRoots(pair, found), most: abs(gapOf(navs)) };
  const income = reach(roots, ({ cause, effect = 0n, facts }) =>
    cause === 'units' ? 0n : abs(effect) + abs(decimal(facts?.income ?? '0')),
  );
  const unitsGap = gapOf(bothSides((side) => ofClass(sheets[side]).units));
  const dealt: Reach = {
    roots: roots.filter(({ cause }) => cause === 'units').map(({ id }) => id),
    most: abs(unitsGap),
  };
  const profit = [
    income,
    reach(roots, (root) => (root.cause === 'cost' || root.cause === 'trade' ? moved(root) : 0n)),
    scaled(dealt, ONE, decimal(navs.manager) + ONE),
  ];
  const anyAmount = reach(roots, (root) => (root.cause === 'stated-figure' ? 0n : moved(root) || (root.effect ?? 0n)));
  const shadows = bothSides((side) =>
    sum(
      sheets[side].holdings,
      ({ marketValue, shadowValue = marketValue }) => decimal(shadowValue) - decimal(marketValue),
    ),
  );
  const shadow: Reach = {
    roots: rootsBehind(findings.filter(({ area }) => area === 'position')),
    most: abs(shadows.manager - shadows.custodian),
  };
  const paidOut: Reach = { roots: figure('cumulativeNav').roots, most: figure('cumulativeNav').most + unitNav.most };

  switch (pair.figure) {
    case 'dailyIncome':
      return [income];
    case 'incomePer10k':
      return [scaled(income, units, integer(10_000)), scaled(dealt, units, value)];
    case 'sevenDayYield': {
      // A day's income counts for a seventh of the yield. Compounding adds a little, and so does the income's rounding.
      const daily = figure('incomePer10k');
      const most = daily.most && daily.most + decimal('0.0001');
      return [scaled({ ...daily, most }, integer(7 * 10_000), integer(400)), scaled(income, units * 7n, integer(400))];
    }
    case 'deviationAmount':
      return [shadow];
    case 'shadowNetAssets':
      return [shadow, reach(roots, ({ effect = 0n }) => effect)];
    case 'deviation':
      return [
        scaled(shadow, netAssets),
        scaled(figure('deviationAmount'), netAssets),
        scaled(anyAmount, netAssets, value),
      ];
    case 'distributableProfit':
    case 'realisedIncome':
      return [...profit, scaled(paidOut, ONE, units)];
    case 'distributablePerUnit':
      return [...[...profit, figure('distributableProfit')].map((each) => scaled(each, units)), paidOut];
    case 'cumulativeDistributionsPerUnit':
      return [paidOut];
    case 'cumulativeDistributions':
      // It was paid on the units of those days, which may have been many more.
      return [
        {
          ...paidOut,
          most: abs(gapOf(pair)),
          roots: roots.filter(({ key }) => key === 'cumulativeNav').map(({ id }) => id),
        },
      ];
    case 'availableCash':
      return [anyAmount];
    case 'cashRatio':
      return [scaled(anyAmount, netAssets, integer(2))];
    case 'averageMaturity':
    case 'averageLife':
      // A money fund may hold nothing that runs for more than 397 days.
      return [scaled(anyAmount, netAssets, integer(397))];
    case 'previousNav':
      // A difference that was there on the day before is about as large today.
      return gapOf(pair) < 0n === gapOf(navs) < 0n ? [unitNav] : [];
    case 'openingNav':
    case 'yearOpeningNav':
      return [];
    default: {
      const moves = [
        unitNav,
        figure('cumulativeNav'),
        figure('previousNav'),
        figure('openingNav'),
        figure('yearOpeningNav'),
      ];
      return moves.map((each) => scaled(each, decimal(navs.manager), 2n * (ONE + value)));
    }
  }
}

/** The largest amount by which a root's own balance differs. */
const moved = ({ differences }: Finding): Decimal =>
  differences
    .filter(({ field }) => field !== 'quantity' && field !== 'close')
    .reduce((most, each) => (abs(gapOf(each)) > most ? abs(gapOf(each)) : most), 0n);
