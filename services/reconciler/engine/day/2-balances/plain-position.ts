import { type BothSides, SIDES } from '../../../../../contracts/primitives';
import { type Decimal, decimal, sumOfProducts } from '../../../../../shared/accounting/decimal/decimal';
import type { PositionPair } from '../context/holdings';
import { type InfluenceSource, idsOf, type SourceIndex } from '../context/influence';
import type { Prices } from './prices';

/** Why two books' positions in a security differ. */
export interface PositionExplanation {
  /** The position's own effect on net assets, besides anything in its influence. */
  effect: Decimal;
  /** Both closes, if they differ. */
  closes?: BothSides<string | null>;
  /** The breaks that account for the whole difference. Empty if any of it is left over. */
  causes: string[];
}

/** Explains a difference in plain shares by the close and by the breaks in quantity. */
export function explainPlainPosition(
  held: PositionPair,
  sources: SourceIndex<InfluenceSource>,
  prices: Prices,
): PositionExplanation {
  const { security, manager, custodian } = held;
  const gap = (field: 'quantity' | 'marketValue') => decimal(manager[field]) - decimal(custodian[field]);
  const closes = prices.of(security);
  const uncovered = gap('quantity') - sources.total('quantity', security);

  let effect: Decimal;
  let closesAgree: boolean;
  if (SIDES.some((side) => closes[side] === null && held[side].quantity !== '0')) {
    // A holding valued at cost has no close to compare, so its effect is what the trade breaks leave of the difference
    // in value.
    const traded = prices.valueOf(security, sources.total('quantity', security), sources.total('paid', security));
    effect = gap('marketValue') - sumOfProducts([traded]);
    closesAgree = effect === 0n;
  } else {
    const ours = decimal(closes.manager ?? closes.custodian ?? '0');
    const theirs = closes.custodian === null ? ours : decimal(closes.custodian);
    effect = sumOfProducts([
      [decimal(custodian.quantity), ours - theirs],
      [uncovered, ours],
    ]);
    closesAgree = ours === theirs;
  }
  const causes = closesAgree && uncovered === 0n ? idsOf(sources.concerning('quantity', security)) : [];
  return { effect, closes: closesAgree ? undefined : closes, causes };
}
