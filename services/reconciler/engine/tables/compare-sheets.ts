import { type BothSides, bothSides } from '../../../../contracts/primitives';
import type { Difference } from '../../../../contracts/reports/report';
import { CASH_CODES } from '../../../../shared/accounting/chart/accounts';
import { abs, decimal, format, money, multiply, round, sum } from '../../../../shared/accounting/decimal/decimal';
import { groupBy, indexBy, must, sortedUnion } from '../../../../shared/base/collections';
import type { DayContext } from '../day/context/day-context';
import type { Finding } from '../day/context/finding';
import { idsOf } from '../day/context/influence';
import { tolerates } from '../matching/tolerance';
import { type BalanceSheet, type Holding, type Leaf, totalOf } from './gaps/sheet';
import { pairLeaves } from './pair-leaves';

type Sheets = BothSides<BalanceSheet>;

/** A finding, with how far it moves each account of the chart. */
interface SheetFinding extends Finding {
  moves: Map<string, bigint>;
}

const FIGURES = ['quantity', 'cost', 'marketValue'] as const;
const differs = ({ manager, custodian }: Difference): boolean => manager !== custodian;

/**
 * Compares two balance sheets. There are no records to explain a difference, so each holding or cash account that
 * differs is a root cause. `sameChart` says that both sides use the same sub-account codes.
 */
export function compareSheets(
  context: DayContext,
  sheets: Sheets,
  sameChart: boolean,
): { findings: Finding[]; navCauses: string[] } {
  const leaves = splitByCode(bothSides((side) => sheets[side].leaves));
  const roots = [
    ...compareHoldings(context, sheets, sameChart),
    ...CASH_CODES.flatMap((code) => compareCashLeaves(context, code, leaves.get(code), sameChart)),
  ];
  const all = bothSides((side) => [...sheets[side].leaves, ...sheets[side].holdings.flatMap(({ parts }) => parts)]);
  const accounts = [...splitByCode(all)].flatMap(([code, kept]) => {
    const { manager, custodian } = bothSides((side) => totalOf(kept[side]));
    const causes = roots.filter(({ moves }) => moves.get(code));
    const own = sameChart && !CASH_CODES.includes(code) ? leafDifferences(leaves.get(code)) : [];
    if (manager === custodian && own.length === 0) return [];
    const covered = own.length === 0 && manager - custodian === sum(causes, ({ moves }) => moves.get(code) ?? 0n);
    const values = [{ field: 'balance', manager: money(manager), custodian: money(custodian) }, ...own];
    return {
      ...context.balanceFinding('account', code, values, covered ? idsOf(causes) : []),
      withinTolerance: manager !== custodian && tolerates(context.terms.tolerances?.account, manager, custodian),
      movesNav: !covered && manager !== custodian,
    };
  });
  const navCauses = idsOf([...roots.filter(({ effect }) => effect), ...accounts.filter(({ movesNav }) => movesNav)]);
  return { findings: [...roots, ...accounts], navCauses };
}

function splitByCode(leaves: BothSides<Leaf[]>): Map<string, BothSides<Leaf[]>> {
  const groups = bothSides((side) => groupBy(leaves[side], ({ code }) => code));
  const codes = sortedUnion(groups.manager.keys(), groups.custodian.keys());
  return new Map(codes.map((code) => [code, bothSides((side) => groups[side].get(code) ?? [])]));
}

function leafDifferences(leaves: BothSides<Leaf[]> | undefined): Difference[] {
  return (leaves ? pairLeaves(leaves, true) : [])
    .map((pair) => {
      const { account, name } = must(pair.manager[0] ?? pair.custodian[0], 'a leaf');
      return { field: `${account} ${name}`, ...bothSides((side) => money(totalOf(pair[side]))) };
    })
    .filter(differs);
}

function compareCashLeaves(
  context: DayContext,
  code: string,
  leaves: BothSides<Leaf[]> | undefined,
  sameChart: boolean,
) {
  return (leaves ? pairLeaves(leaves, sameChart) : []).flatMap((pair): SheetFinding[] => {
    const { manager, custodian } = bothSides((side) => totalOf(pair[side]));
    if (manager === custodian) return [];
    const named = pair.manager.length > 0 ? pair.manager : pair.custodian;
    const key = sortedUnion(named.map(({ account }) => account)).join(' + ');
    const values = [{ field: 'balance', manager: money(manager), custodian: money(custodian) }];
    const finding = context.balanceFinding('cash-balance', key, values, []);
    const withinTolerance = tolerates(context.terms.tolerances?.['cash-balance'], manager, custodian);
    return [
      { ...finding, withinTolerance, effect: manager - custodian, moves: new Map([[code, manager - custodian]]) },
    ];
  });
}

function compareHoldings(context: DayContext, sheets: Sheets, sameChart: boolean): SheetFinding[] {
  const held = bothSides((side) => indexBy(sheets[side].holdings, ({ security }) => security));
  return sortedUnion(held.manager.keys(), held.custodian.keys()).flatMap((security) => {
    const none: Holding = { security, quantity: '0', cost: '0.00', marketValue: '0.00', parts: [] };
    const pair = bothSides((side) => held[side].get(security) ?? none);
    const figures = FIGURES.map((field) => ({ field, ...bothSides((side) => pair[side][field]) }));
    const prices = pricesDiffer(pair, sameChart) ? bothSides((side) => pair[side].price ?? null) : undefined;
    if (!prices && !figures.some(differs)) return [];
    const byCode = [...splitByCode(bothSides((side) => pair[side].parts))];
    const within = (field: (typeof FIGURES)[number]) =>
      tolerates(context.terms.tolerances?.position, decimal(pair.manager[field]), decimal(pair.custodian[field]));
    return {
      ...context.balanceFinding(
        'position',
        security,
        prices ? [{ field: 'close', ...prices }, ...figures] : figures,
        [],
      ),
      // The effect comes from market values, because a table's price may be in another currency or per hundred of face
      // value.
      effect: decimal(pair.manager.marketValue) - decimal(pair.custodian.marketValue),
      moves: new Map(byCode.map(([code, parts]) => [code, totalOf(parts.manager) - totalOf(parts.custodian)])),
      withinTolerance: within('cost') && within('marketValue') && figures.some(differs),
      material: pair.manager.quantity !== pair.custodian.quantity,
    };
  });
}

/**
 * Different systems round prices, and quote foreign ones, in different ways. So between two charts, prices are compared
 * only if each, times its quantity, gives its market value.
 */
function pricesDiffer({ manager, custodian }: BothSides<Holding>, sameChart: boolean): boolean {
  if (manager.price === undefined || custodian.price === undefined) return false;
  const [ours, theirs] = [decimal(manager.price), decimal(custodian.price)];
  if (sameChart || ours === theirs) return ours !== theirs;
  const places = Math.min(...[ours, theirs].map((price) => format(price, 2).split('.')[1]?.length ?? 2));
  if (manager.marketValue === custodian.marketValue && round(ours, places) === round(theirs, places)) return false;
  const givesValue = ({ quantity, marketValue }: Holding, price: bigint) =>
    abs(multiply(decimal(quantity), price) - decimal(marketValue)) <= decimal('0.01');
  return givesValue(manager, ours) && givesValue(custodian, theirs);
}
