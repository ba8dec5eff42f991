import type { BothSides, Side } from '../../../../../contracts/primitives';
import type { Difference } from '../../../../../contracts/reports/report';
import type { Decimal } from '../../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../../shared/base/collections';
import type { Pairing } from './pair-lines';
import type { ClassUnits, Holding, Leaf } from './sheet';

/** The manager's figures less the custodian's. A leaf has only a value, and a class only a quantity. */
export interface Figures {
  quantity: Decimal;
  cost: Decimal;
  value: Decimal;
}

export const NIL: Figures = { quantity: 0n, cost: 0n, value: 0n };
export const isNil = ({ quantity, cost, value }: Figures): boolean => !quantity && !cost && !value;

const less = (a: Figures, b: Figures): Figures => ({
  quantity: a.quantity - b.quantity,
  cost: a.cost - b.cost,
  value: a.value - b.value,
});

/** The side that has more of something, given the manager's figure less the custodian's. */
export const sideWithMore = (difference: Decimal): Side => (difference < 0n ? 'custodian' : 'manager');

/** One account of a gap, as each side has it. */
export interface Row {
  code: string;
  kept: BothSides<Leaf | undefined>;
  balance: BothSides<Decimal>;
  /** What no cause has taken yet. */
  left: Figures;
}

interface Common {
  key: string;
  name: string;
  code: string;
  /** Its name and those of the accounts above it, on both sides. */
  path: string;
  rows: Row[];
  whole: Figures;
  /** What no cause has taken yet. */
  left: Figures;
  open: boolean;
}

export interface HoldingGap extends Common {
  kind: 'holding';
  held: BothSides<Holding>;
  differences: Difference[];
}

export interface LeafGap extends Common {
  kind: 'leaf';
  /** Its name, after that of its account where it does not say what it is. */
  label: string;
  lines: Pairing;
  balance: BothSides<Decimal>;
  security: string | undefined;
  term: boolean;
}

export interface UnitsGap extends Common {
  kind: 'units';
  stated: BothSides<ClassUnits | undefined>;
  /** The unit NAVs that the two sides give the class, in the fund's currency. */
  navs: Decimal[];
}

/** A holding, a balance or a class's units on which the two sides differ. */
export type Gap = HoldingGap | LeafGap | UnitsGap;

/** The part of a gap that one cause accounts for. */
export interface Share extends Figures {
  gap: Gap;
  moves: (Figures & { row: Row })[];
  /** The account of profit or loss that it goes to, unless that is its cause's own. */
  result?: string | undefined;
}

/** Takes all that is left of a gap. */
export function takeAll(gap: Gap, result?: string): Share {
  const { quantity, cost, value } = gap.left;
  const moves = gap.rows.map((row) => ({
    row,
    quantity: row.left.quantity,
    cost: row.left.cost,
    value: row.left.value,
  }));
  const share = { gap, quantity, cost, value, moves, result };
  for (const row of gap.rows) row.left = NIL;
  gap.left = NIL;
  gap.open = false;
  return share;
}

/** Takes a part of a gap, which closes once nothing is left. */
export function take(gap: Gap, part: Partial<Figures>, result?: string): Share {
  const figures = { ...NIL, ...part };
  if (isNil(less(gap.left, figures))) return takeAll(gap, result);
  const row = must(gap.rows[0], 'an account');
  for (const each of [gap, row]) each.left = less(each.left, figures);
  gap.open = true;
  return { gap, ...figures, moves: [{ row, ...figures }], result };
}

/** Undoes a `take`. */
export function giveBack({ gap, moves }: Share): void {
  for (const { row, ...figures } of moves)
    for (const each of [gap, row]) each.left = less(each.left, less(NIL, figures));
  gap.open = true;
}

export const stillOpen = <G extends Gap>(gaps: readonly G[]): G[] => gaps.filter(({ open }) => open);
