import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import { abs, decimal, format, multiply, round, sum } from '../../../../../shared/accounting/decimal/decimal';
import { groupBy, indexBy, must, sortedUnion } from '../../../../../shared/base/collections';
import { type HoldingGap, isNil, type Row } from './gap';
import type { OwnChart } from './own-chart';
import { type Holding, type Part, totalOf } from './sheet';

const FIGURES = ['quantity', 'cost', 'marketValue'] as const;

/** The holdings that differ or are kept in different accounts, and those that agree. */
export function compareHoldings(holdings: BothSides<Holding[]>, charts: BothSides<OwnChart>, sameChart: boolean) {
  const lists = bothSides((side) => indexBy(holdings[side], ({ security }) => security));
  const gaps: HoldingGap[] = [];
  const agreed: Holding[] = [];
  for (const security of sortedUnion(lists.manager.keys(), lists.custodian.keys())) {
    const none: Holding = { security, quantity: '0', cost: '0.00', marketValue: '0.00', parts: [] };
    const held = bothSides((side) => lists[side].get(security) ?? none);
    const differences = differencesIn(held, sameChart);
    const rows = rowsOf(held, sameChart);
    if (differences.length === 0 && rows.every(({ left }) => isNil(left))) {
      agreed.push(held.manager);
      continue;
    }
    const parts = SIDES.flatMap((side) => held[side].parts.slice(0, 1).map((part) => ({ side, part })));
    const named = parts.find(({ part }) => part.name !== security) ?? must(parts[0], 'an account');
    const path = parts.flatMap(({ side, part }) => charts[side].above(part.account).map(({ name }) => name)).join('/');
    const total = (field: keyof Row['left']) => sum(rows, ({ left }) => left[field]);
    const whole = { quantity: total('quantity'), cost: total('cost'), value: total('value') };
    const { name, code } = named.part;
    gaps.push({
      kind: 'holding',
      key: security,
      name,
      code,
      path,
      held,
      differences,
      rows,
      whole,
      left: whole,
      open: true,
    });
  }
  return { gaps, agreed };
}

function differencesIn(held: BothSides<Holding>, sameChart: boolean): HoldingGap['differences'] {
  const shadowed = SIDES.every((side) => held[side].shadowValue !== undefined);
  return [
    ...(pricesDiffer(held, sameChart) ? [{ field: 'close', ...bothSides((side) => held[side].price ?? null) }] : []),
    ...FIGURES.map((field) => ({ field, ...bothSides((side) => held[side][field]) })),
    ...(shadowed ? [{ field: 'shadowValue', ...bothSides((side) => held[side].shadowValue ?? null) }] : []),
  ].filter(({ manager, custodian }) => manager !== custodian);
}

function rowsOf(held: BothSides<Holding>, sameChart: boolean): Row[] {
  const groups = bothSides((side) => groupBy(held[side].parts, ({ code, account }) => (sameChart ? account : code)));
  return sortedUnion(groups.manager.keys(), groups.custodian.keys()).map((key) => {
    const parts = bothSides((side): Part[] => groups[side].get(key) ?? []);
    const gap = (field: 'quantity' | 'cost') =>
      sum(parts.manager, (part) => decimal(part[field])) - sum(parts.custodian, (part) => decimal(part[field]));
    const balance = bothSides((side) => totalOf(parts[side]));
    return {
      code: must(parts.manager[0] ?? parts.custodian[0], 'an account').code,
      kept: bothSides((side) => parts[side][0]),
      balance,
      // The value is the market value, because a price may be in another currency or for a hundred of face value.
      left: { quantity: gap('quantity'), cost: gap('cost'), value: balance.manager - balance.custodian },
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
