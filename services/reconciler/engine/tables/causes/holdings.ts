import { bothSides, otherSide, SIDES } from '../../../../../contracts/primitives';
import type { Possibility, TableCause } from '../../../../../contracts/reports/causes';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import {
  abs,
  type Decimal,
  decimal,
  format,
  mulDiv,
  multiply,
  ONE,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import { groupBy, must } from '../../../../../shared/base/collections';
import { type HoldingGap, isNil, type Share, sideWithMore, stillOpen, take, takeAll } from '../gaps/gap';
import { nameOf } from '../gaps/lines';
import { type Explanation, FEN, shown, size } from './explanation';

const differenceIn = (gap: HoldingGap, name: string) => gap.differences.find(({ field }) => field === name);

/** Whether both sides carry it at cost, as a money fund does. Its value then follows its cost. */
const isAtCost = ({ held }: HoldingGap): boolean => SIDES.every((side) => held[side].cost === held[side].marketValue);

export const quantitiesOf = ({ held }: HoldingGap) => bothSides((side) => decimal(held[side].quantity));

/** The quantity that both sides hold. */
function heldByBoth(gap: HoldingGap): Decimal {
  const { manager, custodian } = quantitiesOf(gap);
  return manager * custodian <= 0n ? 0n : abs(manager) < abs(custodian) ? manager : custodian;
}

/** Whether the two prices account for the two values, through one multiplier or exchange rate. */
function followsPrices({ held: { manager, custodian } }: HoldingGap): boolean {
  const points = ({ price = '0', quantity }: typeof manager) => multiply(decimal(price), decimal(quantity), 8);
  if (!points(manager) || !points(custodian) || decimal(manager.price ?? '0') === decimal(custodian.price ?? '0'))
    return false;
  const expected = mulDiv(decimal(manager.marketValue), points(custodian), points(manager));
  return abs(expected - decimal(custodian.marketValue)) <= 2n * FEN;
}

export function explainPrice(gap: HoldingGap, share: Share): Explanation {
  const { held } = gap;
  const close = differenceIn(gap, 'close') || followsPrices(gap);
  const figures = bothSides((side) => format(decimal((close && held[side].price) || held[side].marketValue), 2));
  const side = sideWithMore(decimal(figures.manager) - decimal(figures.custodian));
  const quantity = format(abs(heldByBoth(gap)));
  const possibility = {
    event: 'price' as const,
    side,
    subject: gap.name,
    quantity,
    amount: size(share.value),
    ...figures,
  };
  return {
    cause: 'price',
    root: gap,
    shares: [share],
    facts: { either: [possibility] },
    result: ACCOUNT.fairValueGains,
  };
}

/** A price that differs beside the quantity or the cost is a cause of its own, on the quantity that both sides hold. */
export function splitPrices(gaps: readonly HoldingGap[]): Explanation[] {
  return stillOpen(gaps).flatMap((gap) => {
    const { quantity, cost, value } = gap.left;
    // A bonus issue lowers the price, so there the two go together.
    if (!cost || isAtCost(gap) || value !== gap.whole.value) return [];
    if (!quantity) return value && value !== cost ? explainPrice(gap, take(gap, { value })) : [];
    const [common, quantities] = [heldByBoth(gap), quantitiesOf(gap)];
    if (!common || !differenceIn(gap, 'close')) return [];
    const worth = bothSides((side) => mulDiv(decimal(gap.held[side].marketValue), common, quantities[side]));
    const part = worth.manager - worth.custodian;
    return abs(part) > 2n * FEN ? explainPrice(gap, take(gap, { value: part })) : [];
  });
}

/** Holdings that agree in every figure and are kept in different accounts. One root covers each pair of accounts. */
export function explainMisfiled(gaps: readonly HoldingGap[]): Explanation[] {
  const misfiled = gaps.filter(({ differences }) => differences.length === 0);
  const moved = ({ rows }: HoldingGap) => rows.filter(({ left }) => !isNil(left));
  const groups = groupBy(misfiled, (gap) =>
    moved(gap)
      .map(({ code, left }) => `${code} ${left.quantity > 0n}`)
      .join(),
  );
  return [...groups.values()].map((group) => {
    const rows = moved(must(group[0], 'a holding'));
    const [first, last] = [must(rows[0], 'an account'), must(rows.at(-1), 'an account')];
    const label = ({ code, kept }: typeof first) =>
      first.code === last.code ? ((kept.manager ?? kept.custodian)?.account ?? code) : nameOf({ code, name: '' });
    const amount = size(sum(group, (gap) => moved(gap)[0]?.left.value ?? 0n));
    const side = sideWithMore(first.left.quantity || first.left.value);
    const either = [{ event: 'other-account' as const, side, subject: label(first), counterpart: label(last), amount }];
    const root = { kind: 'subject' as const, area: 'account' as const, key: first.code, differences: [] };
    return {
      cause: 'other',
      root,
      shares: group.map((gap) => takeAll(gap)),
      facts: { either },
      result: ACCOUNT.fairValueGains,
    };
  });
}

/** One side's holding that the other has under another code, at the same cost: a conversion, or a code that is wrong. */
export function explainOtherSecurities(gaps: readonly HoldingGap[]): Explanation[] {
  const lacked = stillOpen(gaps).filter((gap) => gap.left.cost && !heldByBoth(gap));
  return [...groupBy(lacked, ({ left }) => abs(left.cost)).values()].flatMap(
    ([first, second, third]): Explanation[] => {
      if (!first || !second || third || first.left.cost === second.left.cost) return [];
      const { quantity, cost } = first.left;
      const either = [
        {
          event: 'other-security' as const,
          side: sideWithMore(cost),
          subject: `${first.name} (${first.key})`,
          counterpart: `${second.name} (${second.key})`,
          amount: size(cost),
        },
      ];
      const cause = quantity + second.left.quantity === 0n ? 'other' : 'corporate-action';
      return [
        {
          cause,
          root: first,
          shares: [takeAll(first), takeAll(second)],
          facts: { either },
          result: ACCOUNT.investmentIncome,
        },
      ];
    },
  );
}

/** What is left of a holding's difference when nothing else goes with it. */
export function explainHolding(gap: HoldingGap): Explanation {
  const { quantity, cost, value } = gap.left;
  const alone = (
    cause: TableCause,
    possibility: Omit<Possibility, 'subject'>,
    result: string = ACCOUNT.investmentIncome,
  ) => ({
    cause,
    root: gap,
    shares: [takeAll(gap)],
    facts: { either: [{ ...possibility, subject: gap.name }] },
    result,
  });
  const [side, more, quantities] = [sideWithMore(quantity), format(abs(quantity)), quantitiesOf(gap)];
  if (quantity && cost)
    return alone('other', { event: 'holding', side, quantity: more, ...bothSides((each) => gap.held[each].quantity) });
  if (quantity) {
    const before = quantities[otherSide(side)];
    const price = before > 0n ? format(mulDiv(abs(quantity), 10n * ONE, before, 2)) : undefined;
    return alone('corporate-action', { event: 'bonus', side, quantity: more, price });
  }
  if (cost) {
    const costs = shown((each) => decimal(gap.held[each].cost));
    const result = isAtCost(gap) ? ACCOUNT.interestIncome : ACCOUNT.investmentIncome;
    return alone('cost', { event: 'cost', side: sideWithMore(cost), amount: size(cost), ...costs }, result);
  }
  if (value || !differenceIn(gap, 'shadowValue')) return explainPrice(gap, takeAll(gap));
  const shadow = bothSides((each) => decimal(gap.held[each].shadowValue ?? '0'));
  return alone('price', {
    event: 'shadow-price',
    side: sideWithMore(shadow.manager - shadow.custodian),
    ...shown((each) => shadow[each]),
  });
}

/** The side that holds more of it, long or short. */
export function largerHolder(gap: HoldingGap) {
  const { manager, custodian } = quantitiesOf(gap);
  return sideWithMore(abs(manager) - abs(custodian) || manager);
}

/** Whether the smaller holding is what a sale would leave of the larger, whose cost goes out at the average. */
export function leavesAtAverageCost(gap: HoldingGap): boolean {
  const { quantity, cost } = gap.whole;
  const larger = gap.held[largerHolder(gap)];
  const sold = mulDiv(decimal(larger.cost), quantity, decimal(larger.quantity));
  // Some systems round the average to the fen first.
  const rounding = [abs(quantity) / 200n, abs(cost) / 2000n].reduce((a, b) => (a < b ? a : b));
  return abs(sold - cost) <= 2n * FEN + rounding;
}
