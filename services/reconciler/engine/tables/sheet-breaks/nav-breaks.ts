import { bothSides } from '../../../../../contracts/primitives';
import { WHOLE_FUND } from '../../../../../contracts/wording/causes';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { abs, type Decimal, decimal, multiply, ONE, sum } from '../../../../../shared/accounting/decimal/decimal';
import { apportion } from '../../../../../shared/accounting/ledger/classes';
import { indexBy, sortedUnion } from '../../../../../shared/base/collections';
import type { Finding } from '../../day/context/finding';
import { effectOf, size } from '../causes/explanation';
import type { LineUp } from '../gaps/line-up';
import type { Root } from './balance-breaks';
import { posted, standardAccount } from './entries';

/** The classes share the fund's result with rounding, which may leave this much on one of them. */
const ROUNDING = ONE;

const idsOf = (roots: readonly Root[]): string[] => sortedUnion(roots.map(({ finding }) => finding.id));

function gapIn({ differences }: Finding, name: string): Decimal {
  const { manager, custodian } = differences.find(({ field }) => field === name) ?? {};
  return decimal(manager ?? '0') - decimal(custodian ?? '0');
}

/**
 * Gives each class's break its causes: those that move net assets, and those that move its units. It is a root itself
 * if nothing explains its units, or if its net assets differ by more than all the causes together could make.
 */
export function explainNavs(navs: readonly Finding[], roots: readonly Root[], lineUp: LineUp): Finding[] {
  const own = indexBy(
    roots.filter(({ finding }) => finding.area === 'nav'),
    ({ finding }) => finding.key,
  );
  const moving = roots.filter(({ explanation }) => effectOf(explanation));
  const dealing = roots.filter(({ explanation }) => explanation.shares.some(({ gap }) => gap.kind === 'units'));
  // Units that one class gains also change the others' share of the fund.
  const dealt = sum(lineUp.units, ({ whole, navs: own }) =>
    abs(
      multiply(
        whole.quantity,
        own.reduce((a, b) => (a > b ? a : b), ONE),
      ),
    ),
  );
  const most = sum(moving, ({ explanation }) => abs(effectOf(explanation))) + dealt + ROUNDING;
  const separate = navs.map((nav): Finding => {
    const root = own.get(nav.key)?.finding;
    if (root) return { ...root, differences: nav.differences };
    const isOwn = (key: string) => [key, nav.key].includes(WHOLE_FUND) || key === nav.key;
    const units = dealing.filter(({ explanation }) =>
      explanation.shares.some(({ gap }) => gap.kind === 'units' && isOwn(gap.key)),
    );
    const netAssets = gapIn(nav, 'netAssets');
    const covered = units.length > 0 || (netAssets !== 0n && abs(netAssets) <= most && !gapIn(nav, 'units'));
    const causedBy = covered ? idsOf([...moving, ...(netAssets ? dealing : units)]) : [];
    if (causedBy.length > 0) return { ...nav, causedBy };
    const entries = netAssets && nav.key !== WHOLE_FUND ? classEntries(nav.key, netAssets, lineUp) : undefined;
    return { ...nav, causedBy, cause: nav.cause ?? 'other', effect: 0n, entries };
  });
  const explained = withOneAllocation(separate, moving, lineUp);
  const keys = new Set(navs.map(({ key }) => key));
  const all = [...[...own.values()].flatMap(({ finding }) => (keys.has(finding.key) ? [] : finding)), ...explained];
  return [...all.filter(({ key }) => own.has(key)), ...all.filter(({ key }) => !own.has(key))];
}

/**
 * Classes whose net assets differ in ways that cancel are one root: the fund's result was shared out differently. What
 * other causes do to the fund is taken to fall on the classes by their net assets.
 */
function withOneAllocation(navs: Finding[], moving: readonly Root[], lineUp: LineUp): Finding[] {
  const statedIn = ({ differences }: Finding) => differences.find(({ field }) => field === 'netAssets');
  const isLoose = ({ causedBy, facts }: Finding) => causedBy.length === 0 && !facts;
  const dealt = lineUp.units.length > 0;
  const classes = navs.filter((nav) => {
    const { manager, custodian } = statedIn(nav) ?? {};
    return nav.key !== WHOLE_FUND && manager && custodian && !gapIn(nav, 'units') && (!dealt || isLoose(nav));
  });
  const root = classes.find(isLoose);
  const total = sum(classes, (nav) => gapIn(nav, 'netAssets'));
  const effects = dealt ? 0n : sum(moving, ({ explanation }) => effectOf(explanation));
  if (!root || classes.length < 2 || abs(total - effects) > ROUNDING) return navs;
  const parts = apportion(
    total,
    classes.map((nav) => abs(decimal(statedIn(nav)?.manager ?? '0')) || ONE),
  );
  const moves = classes.map((nav, at) => ({ id: nav.key, amount: gapIn(nav, 'netAssets') - (parts[at] ?? 0n) }));
  const [more, fewer] = [moves.filter(({ amount }) => amount > 0n), moves.filter(({ amount }) => amount < 0n)];
  if (more.length === 0) return navs;
  const named = (list: typeof moves) => list.map(({ id }) => id).join('/');
  const allocation = {
    event: 'class-allocation' as const,
    side: 'manager' as const,
    subject: named(more),
    counterpart: named(fewer),
    amount: size(sum(more, ({ amount }) => amount)),
  };
  const entries = bothSides((side) => {
    const profit = standardAccount(ACCOUNT.undistributedProfit, side, lineUp);
    const [sign, debitsFirst] = side === 'manager' ? [1n, [...more, ...fewer]] : [-1n, [...fewer, ...more]];
    return debitsFirst.map(({ id, amount }) => ({ ...posted(profit, sign * amount), class: id }));
  });
  return navs.map((nav) => {
    if (!classes.includes(nav)) return nav;
    if (nav !== root) {
      const causedBy = sortedUnion([root.id], idsOf(moving));
      return { ...nav, causedBy, cause: undefined, effect: undefined, entries: undefined };
    }
    return {
      ...nav,
      facts: { either: [allocation], estimated: total !== 0n || undefined },
      entries,
      withinTolerance: classes.every(({ withinTolerance }) => withinTolerance),
      material: classes.some(({ material }) => material),
    };
  });
}

/** Moves undistributed profit between one class and the rest of the fund. */
function classEntries(id: string, netAssets: Decimal, lineUp: LineUp) {
  return bothSides((side) => {
    const profit = standardAccount(ACCOUNT.undistributedProfit, side, lineUp);
    const amount = side === 'manager' ? netAssets : -netAssets;
    const lines = [{ ...posted(profit, amount), class: id }, posted(profit, -amount)];
    return amount < 0n ? lines.reverse() : lines;
  });
}
