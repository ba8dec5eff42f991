import { type BothSides, SIDES } from '../../../../contracts/primitives';
import { type Decimal, decimal, sumOfProducts } from '../../../../shared/accounting/decimal/decimal';
import type { Held } from './holdings';
import { idsOf, type Source, type Sources } from './influence';
import type { Prices } from './prices';

/** Why two books' positions in a security differ. */
export interface Explained {
  /** What is the position's own, beyond anything in its influence. */
  effect: Decimal;
  /** Both closes, if they differ. */
  closes?: BothSides<string | null>;
  /** The breaks that account for all of it. None, if they do not. */
  causes: string[];
}

/** The contract's rule for shares. */
export function explainPlainPosition(held: Held, sources: Sources<Source>, prices: Prices): Explained {
  const { security, manager, custodian } = held;
  const gap = (field: 'quantity' | 'marketValue') => decimal(manager[field]) - decimal(custodian[field]);
  const closes = prices.of(security);
  const uncovered = gap('quantity') - sources.total('quantity', security);

  let effect: Decimal;
  let closesAgree: boolean;
  if (SIDES.some((side) => closes[side] === null && held[side].quantity !== '0')) {
    // A holding valued at cost has no close to compare, so its line is what the trade breaks' lines leave.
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
