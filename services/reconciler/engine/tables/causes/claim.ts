import { abs, type Decimal, mulDiv, ONE, sum } from '../../../../../shared/accounting/decimal/decimal';
import { apportion } from '../../../../../shared/accounting/ledger/classes';
import type { Gap, LeafGap, Share } from '../gaps/gap';
import type { Explanation } from './explanation';

/** Among claims that share an account, what is left over goes first to those whose amount is least known. */
export const RANK = { sale: 0, saleOrPurchase: 1, purchase: 2, dealing: 3, loan: 4, known: 5 } as const;

/** The amounts that would fit, and the likeliest of them. */
export interface Range {
  low: Decimal;
  high: Decimal;
  likely: Decimal;
  rank: number;
  /** For a purchase, the manager's cost less the custodian's. Fees go by it. */
  cost?: Decimal | undefined;
}

/** How well the figures must bear a claim out: within usual fees, near the day's price, or within a day's move. */
export const FITS = ['close', 'near', 'loose'] as const;
export type Fit = (typeof FITS)[number];

/** A difference that may have its other half in an account of cash, or of what is owed. */
export interface Claim {
  /** The first names it. */
  gaps: [Gap, ...Gap[]];
  /** A trade or a change in units cannot stand without its other half. An accrual can. */
  needy: boolean;
  /** The differences in that account that fit it to the fen, likeliest first. */
  exact: Decimal[];
  /** Its first exact amount holds even beside other differences, as no fee can be hidden in it. */
  certain: boolean;
  /** It has none if only an exact amount fits. */
  rangeAt?: (fit: Fit) => Range;
  /** Whether an amount that is none of the exact ones is one that it could well have, so that no charge is hidden in it. */
  mayBe?: (amount: Decimal) => boolean;
  accepts(account: LeafGap, alone: boolean): boolean;
  /** Takes its own gaps, and joins them to its share of the account. */
  explain(share: Share & { gap: LeafGap }): Explanation;
}

export const rangeOf = (likely: Decimal, ends: [Decimal, Decimal], rank: number, cost?: Decimal): Range => {
  const [low, high] = ends[0] < ends[1] ? ends : [ends[1], ends[0]];
  return { low, high, likely, rank, cost };
};

export const holds = ({ low, high }: Pick<Range, 'low' | 'high'>, amount: Decimal): boolean =>
  low <= amount && amount <= high;

export function rangeFor(claim: Claim, fit?: Fit): Range {
  const [amount = 0n] = claim.exact;
  return (fit && claim.rangeAt?.(fit)) || rangeOf(amount, [amount, amount], RANK.known);
}

/** Splits an account's difference among ranges that together hold it. */
export function shareOut(total: Decimal, ranges: readonly Range[]): Decimal[] {
  const amounts = ranges.map(({ likely }) => likely);
  for (const rank of [...new Set(ranges.map((range) => range.rank))].sort()) {
    const rest = total - sum(amounts, (amount) => amount);
    const own = [...ranges.entries()].filter(([, range]) => range.rank === rank && range.low < range.high);
    const parts = spread(
      rest,
      own.map(([, range]) => range),
    );
    for (const [index, [at]] of own.entries()) amounts[at] = (amounts[at] ?? 0n) + (parts[index] ?? 0n);
  }
  return amounts;
}

function spread(rest: Decimal, ranges: Range[]): Decimal[] {
  const fees = atOneRate(rest, ranges);
  if (fees) return fees;
  const rooms = ranges.map(({ low, high, likely }) => (rest < 0n ? low : high) - likely);
  if (abs(rest) >= abs(sum(rooms, (room) => room))) return rooms;
  return apportion(rest, rooms.slice(0, rooms.findLastIndex(Boolean) + 1));
}

/** The fees of several purchases, if one rate gives their sum. That holds even where each side has some of them. */
function atOneRate(fees: Decimal, ranges: Range[]): Decimal[] | undefined {
  const costs = ranges.map(({ cost = 0n }) => cost);
  const total = sum(costs, (cost) => cost);
  if (!total || costs.includes(0n)) return undefined;
  const parts = apportion(fees, costs);
  // A broker's rate is a round figure, and each trade's fee is rounded on its own.
  const rate = mulDiv(fees, ONE, total, 6);
  const rounded = costs.map((cost) => mulDiv(cost, rate, ONE));
  const best = sum(rounded, (fee) => fee) === fees ? rounded : parts;
  return ranges.every((range, at) => holds(range, range.likely + (best[at] ?? 0n))) ? best : undefined;
}
