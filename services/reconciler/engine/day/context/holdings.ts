import type { Position } from '../../../../../contracts/books/closed-day';
import { type BothSides, bothSides, otherSide, SIDES, type Side } from '../../../../../contracts/primitives';
import type { Terms } from '../../../../../contracts/terms/terms';
import { type Decimal, decimal } from '../../../../../shared/accounting/decimal/decimal';
import { Catalogue } from '../../../../../shared/accounting/instruments/catalogue';
import type { Subject } from '../../../../../shared/accounting/instruments/kinds/module';
import { tradeTableOf } from '../../../../../shared/accounting/trade-columns/day-records';
import { addTo, indexBy, sortedUnion } from '../../../../../shared/base/collections';
import type { Days } from './day-context';

export type PositionPair = BothSides<Position> & { security: string };

/** A position's figures as they are compared, with those of its own currency where it has one. */
export const figuresOf = ({ quantity, cost, marketValue, interest = '0.00', local }: Position) => ({
  quantity,
  cost,
  marketValue,
  accruedInterest: interest,
  localCost: local?.cost ?? cost,
  localValue: local?.marketValue ?? marketValue,
  localInterest: local ? (local.interest ?? '0.00') : interest,
});

const byFigures = (position: Position): string => Object.values(figuresOf(position)).join();

export function positionPair(positions: BothSides<ReadonlyMap<string, Position>>, security: string): PositionPair {
  const none = { security, quantity: '0', cost: '0.00', marketValue: '0.00' };
  return { security, ...bothSides((side) => positions[side].get(security) ?? none) };
}

const positionsOf = (days: Days) =>
  bothSides((side) => indexBy(days[side].state.positions, ({ security }) => security));

export function positionsThatDiffer(days: Days, positions = positionsOf(days)): PositionPair[] {
  return sortedUnion(positions.manager.keys(), positions.custodian.keys())
    .map((security) => positionPair(positions, security))
    .filter(({ manager, custodian }) => byFigures(manager) !== byFigures(custodian));
}

/** What the two books hold on one day, and what each knows of it. */
export class Holdings {
  readonly positions: BothSides<Map<string, Position>>;
  readonly differing: PositionPair[];
  readonly catalogues: BothSides<Catalogue>;
  private changes?: BothSides<Map<string, Decimal>>;

  constructor(
    readonly days: Days,
    readonly terms: Terms,
  ) {
    this.positions = positionsOf(days);
    this.differing = positionsThatDiffer(days, this.positions);
    this.catalogues = bothSides((side) => new Catalogue(days[side].state, terms));
  }

  closing(side: Side, security: string): Decimal {
    return decimal(this.positions[side].get(security)?.quantity ?? '0');
  }

  opening(side: Side, security: string): Decimal {
    return this.closing(side, security) - (this.changesOf(side).get(security) ?? 0n);
  }

  /** Whether a book held the security at any time of the day. */
  uses(side: Side, security: string): boolean {
    return this.positions[side].has(security) || this.changesOf(side).has(security);
  }

  /**
   * Each book's reference data and price for a security. A book that neither held nor traded it may lack them, and then
   * takes the other book's.
   */
  subjects(security: string): BothSides<Subject> {
    const own = bothSides((side) => this.catalogues[side].subject(security));
    return bothSides((side) => {
      const [ours, theirs] = [own[side], own[otherSide(side)]];
      const lacks = (ours.event === undefined && theirs.event !== undefined) || (!ours.close && theirs.close);
      if (!lacks || this.uses(side, security)) return ours;
      const known = ours.event === undefined ? theirs : ours;
      return { ...known, close: this.catalogues[side].closeFor(known.instrument) ?? theirs.close };
    });
  }

  /** Whether both books value it as a plain share: quantity × its own close, in the fund's currency. */
  isPlain(security: string): boolean {
    return SIDES.every((side) => {
      if (!this.catalogues[side].definitions.has(security)) return true;
      const { module, instrument, currency } = this.catalogues[side].subject(security);
      return module.ordinaryShare && !currency && !module.pricedOff?.(instrument, this.terms);
    });
  }

  private changesOf(side: Side): Map<string, Decimal> {
    this.changes ??= bothSides((each) => {
      const { records, entitlements = [] } = this.days[each];
      const changes = new Map<string, Decimal>();
      for (const trade of tradeTableOf(records).summed()) {
        addTo(changes, trade.security, trade.side === 'buy' ? decimal(trade.quantity) : -decimal(trade.quantity));
      }
      for (const { security, quantity } of entitlements.flatMap(({ quantities }) => quantities)) {
        addTo(changes, security, decimal(quantity));
      }
      return changes;
    });
    return this.changes[side];
  }
}
