import { type BothSides, bothSides } from '../../../../../contracts/primitives';
import { type Decimal, decimal, ONE, sumOfProducts } from '../../../../../shared/accounting/decimal/decimal';
import type { Holdings } from '../context/holdings';
import type { Influence } from '../context/influence';

/** Values a difference in plain shares at the books' closes of the day. */
export class Prices {
  private readonly differingHoldings: Set<string>;

  constructor(private readonly holdings: Holdings) {
    this.differingHoldings = new Set(holdings.differing.map(({ security }) => security));
  }

  of(security: string): BothSides<string | null> {
    return bothSides((side) => this.holdings.catalogues[side].closes.get(security)?.price ?? null);
  }

  /**
   * Two factors whose product is the value of a quantity: at the manager's close, or else the custodian's. With no
   * close, the books hold it at what was paid. If their holdings are equal, as after a purchase and a sale, it is worth
   * nothing.
   */
  valueOf(security: string, quantity: Decimal, paid: Decimal): [Decimal, Decimal] {
    const { manager, custodian } = this.of(security);
    const close = manager ?? custodian;
    if (close !== null) return [quantity, decimal(close)];
    return [this.differingHoldings.has(security) ? paid : 0n, ONE];
  }

  /** The effect of a cause on net assets today, rounded once. */
  effectOf(influence: Influence): Decimal {
    const shares = [...influence.on('quantity')]
      .filter(([security]) => this.holdings.isPlain(security))
      .map(([security, quantity]) => this.valueOf(security, quantity, influence.on('paid').get(security) ?? 0n));
    return sumOfProducts([...shares, [influence.fixedEffect, ONE]]);
  }
}
