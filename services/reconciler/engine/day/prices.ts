import { type BothSides, bothSides } from '../../../../contracts/primitives';
import { type Decimal, decimal, ONE, sumOfProducts } from '../../../../shared/accounting/decimal/decimal';
import type { Holdings } from './holdings';
import type { Influence } from './influence';

/** Both books' closes on one day, for the contract's own way of pricing a difference in plain shares. */
export class Prices {
  private readonly heldApart: Set<string>;

  constructor(private readonly holdings: Holdings) {
    this.heldApart = new Set(holdings.differing.map(({ security }) => security));
  }

  of(security: string): BothSides<string | null> {
    return bothSides((side) => this.holdings.catalogues[side].closes.get(security)?.price ?? null);
  }

  /**
   * A quantity at the manager's close, else the custodian's. With neither, the books hold it at what was paid,
   * and where their holdings are equal, as after a round trip, none of that is left in them.
   */
  valueOf(security: string, quantity: Decimal, paid: Decimal): [Decimal, Decimal] {
    const { manager, custodian } = this.of(security);
    const close = manager ?? custodian;
    if (close !== null) return [quantity, decimal(close)];
    return [this.heldApart.has(security) ? paid : 0n, ONE];
  }

  /** The effect of a cause on net assets today, rounded once. */
  effectOf(influence: Influence): Decimal {
    const shares = [...influence.on('quantity')]
      .filter(([security]) => this.holdings.isPlain(security))
      .map(([security, quantity]) => this.valueOf(security, quantity, influence.on('paid').get(security) ?? 0n));
    return sumOfProducts([...shares, [influence.fixedEffect, ONE]]);
  }
}
