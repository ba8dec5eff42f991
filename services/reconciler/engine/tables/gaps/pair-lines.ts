import { type BothSides, bothSides, otherSide, SIDES, type Side } from '../../../../../contracts/primitives';
import { ACCOUNT, CASH_CODES } from '../../../../../shared/accounting/chart/accounts';
import { abs, type Decimal, sum } from '../../../../../shared/accounting/decimal/decimal';
import { groupBy, must } from '../../../../../shared/base/collections';
import { likeness, mayBeOne } from './likeness';
import type { Line } from './lines';
import { subsetsOf } from './subsets';

/** The lines that stand for one account on each side. A side that lacks the account has none. */
export type Pairing = BothSides<Line[]>;

export const amountOf = (lines: readonly Line[]): Decimal => sum(lines, ({ amount }) => amount);

/** With more pairs of lines than this left, none is paired by likeness or as a sum. */
const MOST_PAIRS = 2500;
const MOST_SUBSETS = 5000;

type Key = (line: Line) => string | undefined;
const byBoth: Key = ({ account, name }) => `${account}\n${name}`;
const byAccount: Key = ({ account }) => account;
const bySecurity: Key = ({ security }) => security;
const byPath: Key = ({ path }) => path;
const byName: Key = ({ name }) => name.replace(/\s/g, '');
const byBalance: Key = ({ balance }) => balance;
const withBalance =
  (key: Key): Key =>
  (line) =>
    `${key(line)}\n${line.balance}`;

/**
 * Pairs the two sides' lines under one code of the standard chart. If both use the same sub-account codes, those
 * decide. Otherwise names decide, then balances, and one line may stand for several. Lines that cannot be told apart
 * are left as one pairing with several on each side.
 */
export function pairLines(lines: Pairing, sameChart: boolean, code: string): Pairing[] {
  const pairer = new Pairer(lines);
  pairer.byKey(byBoth, { trusted: sameChart });
  if (sameChart) pairer.byKey(byAccount, { trusted: true });
  for (const key of [bySecurity, withBalance(byPath), byPath, withBalance(byName), byName]) pairer.byKey(key);
  if (sameChart) return pairer.withRestAlone();
  // Cash in two accounts may have been swapped whole, so there a like name counts for more than an equal balance.
  if (CASH_CODES.includes(code)) pairer.byBest(alike);
  pairer.byKey(byBalance, { single: true });
  if (SIDES.every((side) => lines[side].some(bySecurity))) pairer.setAside(bySecurity);
  const { pairs, left } = pairer;
  // An account with no sub-accounts is the whole of it. Otherwise term deposits are never summed with other cash.
  const whole = SIDES.some((side) => left[side].some(({ account }) => account === code));
  const kinds = code === ACCOUNT.bank && !whole ? [true, false] : [undefined];
  const ofKind = (kind?: boolean) =>
    bothSides((side) => left[side].filter(({ term = false }) => kind === undefined || term === kind));
  return [...pairs, ...kinds.flatMap((kind) => pairRest(ofKind(kind)))];
}

function pairRest(lines: Pairing): Pairing[] {
  const pairer = new Pairer(lines);
  pairer.bySums();
  pairer.setAsideStrangers();
  for (const score of [alike, near]) if (!pairer.isOneAgainstItsParts()) pairer.byBest(score);
  pairer.setAsideStrangers();
  return SIDES.every((side) => pairer.left[side].length > 0) ? [...pairer.pairs, pairer.left] : pairer.withRestAlone();
}

/** Both scores run from 0 to 1. */
type Score = (a: Line, b: Line) => number;
const alike: Score = (a, b) => likeness(a.name, b.name);
const near: Score = (a, b) => 1 - Number((1000n * abs(a.amount - b.amount)) / (abs(a.amount) + abs(b.amount))) / 250;
const [LEAST_SCORE, LEAST_LEAD] = [0.5, 0.1];

class Pairer {
  readonly pairs: Pairing[] = [];

  constructor(public left: Pairing) {}

  /** `trusted` keys pair whatever else the lines say. With `single`, one line never stands for several. */
  byKey(key: Key, { trusted = false, single = false } = {}): void {
    const groups = bothSides((side) => groupBy(this.left[side], key));
    const found = [...groups.manager].flatMap(([value, manager]): Pairing[] => {
      const custodian = value === undefined ? undefined : groups.custodian.get(value);
      if (!custodian) return [];
      if (trusted) return [{ manager, custodian }];
      if (manager.length === custodian.length || single) return inOrder({ manager, custodian });
      const [one, several] = manager.length === 1 ? [manager, custodian] : [custodian, manager];
      const fits = one.length === 1 && several.every((line) => mayBeOne(line, must(one[0], 'a line')));
      return fits ? [{ manager, custodian }] : [];
    });
    this.settle(found);
  }

  /** Pairs lines that are each other's best by a clear lead. */
  byBest(score: Score): void {
    if (this.isCrowded()) return;
    const bestFor = (line: Line, side: Side) => {
      const others = this.left[otherSide(side)].filter((other) => mayBeOne(line, other));
      const [best, next] = others
        .map((other) => ({ other, score: score(line, other) }))
        .sort((a, b) => b.score - a.score);
      return best && best.score >= LEAST_SCORE && best.score - (next?.score ?? 0) >= LEAST_LEAD
        ? best.other
        : undefined;
    };
    const found = this.left.manager.flatMap((line) => {
      const other = bestFor(line, 'manager');
      const split = other && line.amount !== other.amount && this.isSumOfAll(line, other);
      return other && !split && bestFor(other, 'custodian') === line ? { manager: [line], custodian: [other] } : [];
    });
    this.settle(found);
  }

  /** Pairs a line with the several on the other side that add up to it. */
  bySums(): void {
    if (this.isCrowded()) return;
    const limit = MOST_SUBSETS / Math.max(1, this.left.manager.length + this.left.custodian.length);
    const lines = SIDES.flatMap((side) => this.left[side].map((line) => ({ side, line })));
    for (const { side, line } of lines.sort((a, b) => Number(abs(a.line.amount) - abs(b.line.amount)))) {
      if (!this.left[side].includes(line)) continue;
      const others = this.left[otherSide(side)].filter((other) => mayBeOne(line, other));
      const parts = [...subsetsOf(others, limit), others].find((some) => some[0] && amountOf(some) === line.amount);
      if (parts) this.settle([bothSides((each) => (each === side ? [line] : parts))]);
    }
  }

  /** Whether one line is left against several, and is nearer to their sum than to any one of them. */
  isOneAgainstItsParts(): boolean {
    return SIDES.some((side) => {
      const [[line, second], others] = [this.left[side], this.left[otherSide(side)]];
      if (!line || second) return false;
      return others.every(({ amount }) => abs(line.amount - amountOf(others)) <= abs(line.amount - amount));
    });
  }

  setAside(test: Key): void {
    this.settle(alone(bothSides((side) => this.left[side].filter(test))));
  }

  /** Sets aside each line that can be none of the other side's. */
  setAsideStrangers(): void {
    if (this.isCrowded()) return;
    const { left } = this;
    this.settle(
      alone(
        bothSides((side) => left[side].filter((line) => !left[otherSide(side)].some((other) => mayBeOne(line, other)))),
      ),
    );
  }

  withRestAlone(): Pairing[] {
    return [...this.pairs, ...alone(this.left)];
  }

  private isSumOfAll(ours: Line, theirs: Line): boolean {
    const { manager, custodian } = this.left;
    const isSum = (line: Line, others: Line[]) => line.amount === amountOf(others.filter((it) => mayBeOne(line, it)));
    return isSum(ours, custodian) || isSum(theirs, manager);
  }

  private isCrowded(): boolean {
    return this.left.manager.length * this.left.custodian.length > MOST_PAIRS;
  }

  private settle(found: Pairing[]): void {
    const paired = new Set(found.flatMap(({ manager, custodian }) => [...manager, ...custodian]));
    for (const pairing of found) this.pairs.push(pairing);
    this.left = bothSides((side) => this.left[side].filter((line) => !paired.has(line)));
  }
}

const alone = (lines: Pairing): Pairing[] =>
  SIDES.flatMap((side) => lines[side].map((line) => bothSides((each) => (each === side ? [line] : []))));

/** Pairs each line with the first of the other side's that it may be. A long list is paired only place by place. */
function inOrder({ manager, custodian }: Pairing): Pairing[] {
  const free = new Set(custodian);
  const crowded = manager.length * custodian.length > MOST_PAIRS;
  return manager.flatMap((line, at) => {
    const other = (crowded ? custodian.slice(at, at + 1) : [...free]).find((each) => mayBeOne(line, each));
    return other && free.delete(other) ? { manager: [line], custodian: [other] } : [];
  });
}
