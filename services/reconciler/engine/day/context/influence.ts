import { isBalanceSheet } from '../../../../../contracts/books/chart';
import { type BothSides, SIDES } from '../../../../../contracts/primitives';
import { type Decimal, decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import { addTo, append } from '../../../../../shared/base/collections';

/**
 * The kinds of thing that a cause can move. These names are stored in the carry.
 * - `account`: a ledger account in the fund's currency, other than those of holdings;
 * - `foreign`: a foreign sub-account in its own currency, which the day's rates then turn into `account`;
 * - `held`: an account of holdings, at the day's valuation;
 * - `touched`: an account that it changes, by an amount that is not tracked;
 * - `cash`, `units`, `due`: a cash account, a class's units, the amount due on a date;
 * - `quantity`, `paid`: a security's quantity, and what was paid for it.
 */
export type Facet = 'account' | 'foreign' | 'held' | 'touched' | 'cash' | 'quantity' | 'paid' | 'due' | 'units';
/** A change by `amount` to one thing, such as one account or one security, which `key` names. */
export type Move = [facet: Facet, key: string, amount: Decimal];
export type StoredInfluence = [facet: Facet, key: string, amount: string][];

/** The differences between the books that one cause accounts for. Each is the manager's figure less the custodian's. */
export class Influence {
  private readonly facets = new Map<Facet, Map<string, Decimal>>();

  constructor(stored: StoredInfluence = []) {
    for (const [facet, key, amount] of stored) addTo(this.on(facet), key, decimal(amount));
  }

  /** Adds the moves of the manager's records, and subtracts those of the custodian's. */
  add<R>(records: BothSides<readonly R[]>, movesOf: (record: R) => Move[]): this {
    for (const side of SIDES)
      this.move(
        records[side].flatMap((record) => movesOf(record)),
        side === 'manager' ? 1n : -1n,
      );
    return this;
  }

  move(moves: Iterable<Move>, sign = 1n): this {
    for (const [facet, key, amount] of moves) addTo(this.on(facet), key, sign * amount);
    return this;
  }

  /** The amounts of one facet, by key. A key stays even if its amount is zero, because the cause still concerns it. */
  on(facet: Facet): Map<string, Decimal> {
    const amounts = this.facets.get(facet) ?? new Map<string, Decimal>();
    this.facets.set(facet, amounts);
    return amounts;
  }

  /** The effect on net assets, without that of plain shares. `Prices.effectOf` adds those and rounds the sum once. */
  get fixedEffect(): Decimal {
    return sum([...this.on('account'), ...this.on('held')], ([code, amount]) => (isBalanceSheet(code) ? amount : 0n));
  }

  /** Whether it leaves any amount changed. */
  get matters(): boolean {
    return this.moves().some(([facet, , amount]) => facet !== 'due' && facet !== 'touched' && amount !== 0n);
  }

  moves(): Move[] {
    return [...this.facets].flatMap(([facet, amounts]) =>
      [...amounts].map(([key, amount]): Move => [facet, key, amount]),
    );
  }

  stored(): StoredInfluence {
    return this.moves().map(([facet, key, amount]) => [facet, key, money(amount)]);
  }
}

/** Anything that can account for a difference in a balance. It is usually a break. */
export interface InfluenceSource {
  id: string;
  influence: Influence;
  /** Set if the source is not a break itself. It holds the ids of the breaks behind it. */
  standsFor?: string[];
}

/** Looks up which sources concern a key, and how much they move it together. Each facet is indexed on first use. */
export class SourceIndex<S extends InfluenceSource> {
  private readonly byFacet = new Map<Facet, Map<string, S[]>>();

  constructor(readonly all: readonly S[]) {}

  keys(facet: Facet): string[] {
    return [...this.index(facet).keys()];
  }

  concerning(facet: Facet, key: string): S[] {
    return this.index(facet).get(key) ?? [];
  }

  moving(facet: Facet, key: string): S[] {
    return this.concerning(facet, key).filter(({ influence }) => influence.on(facet).get(key) !== 0n);
  }

  total(facet: Facet, key: string): Decimal {
    return sum(this.concerning(facet, key), ({ influence }) => influence.on(facet).get(key) ?? 0n);
  }

  private index(facet: Facet): Map<string, S[]> {
    let index = this.byFacet.get(facet);
    if (!index) {
      index = new Map();
      for (const source of this.all) for (const name of source.influence.on(facet).keys()) append(index, name, source);
      this.byFacet.set(facet, index);
    }
    return index;
  }
}

export const idsOf = (sources: readonly Pick<InfluenceSource, 'id' | 'standsFor'>[]): string[] =>
  sources.flatMap(({ id, standsFor }) => standsFor ?? id);
