import { bothSides } from '../../../../../contracts/primitives';
import type { CauseFacts, Possibility, TableCause } from '../../../../../contracts/reports/causes';
import type { Area, Difference } from '../../../../../contracts/reports/report';
import { CASH_CODES } from '../../../../../shared/accounting/chart/accounts';
import { abs, type Decimal, decimal, money, multiply, sum } from '../../../../../shared/accounting/decimal/decimal';
import type { Gap, Share } from '../gaps/gap';

/** A root that is no one holding or balance. */
export interface Subject {
  kind: 'subject';
  area: Area;
  key: string;
  differences: Difference[];
}

/** One root cause, with its share of every gap that it accounts for. */
export interface Explanation {
  cause: TableCause;
  root: Gap | Subject;
  shares: Share[];
  facts: CauseFacts;
  /** The account of profit, loss or equity that takes whatever its shares do not send elsewhere. */
  result: string;
  /** The manager's income from a redemption's fee less the custodian's, which is no part of `result`. */
  feeIncome?: Decimal;
}

export const effectOf = ({ shares }: Explanation): Decimal => sum(shares, ({ value }) => value);

export const COMMISSION_PAYABLE = '2209';
export const FEN = decimal('0.01');

export const isCash = ({ code }: { code: string }): boolean => CASH_CODES.includes(code);
export const signOf = (value: Decimal): bigint => (value < 0n ? -1n : value > 0n ? 1n : 0n);
export const size = (value: Decimal): string => money(abs(value));

/** `rate` of the size of an amount. */
export const portion = (amount: Decimal, rate: string): Decimal => multiply(abs(amount), decimal(rate));

export const only = <T>(items: readonly T[]): T | undefined => (items.length === 1 ? items[0] : undefined);

/** Both sides' figures, as a sentence gives them. */
export const shown = (figure: (side: Possibility['side']) => Decimal) => bothSides((side) => money(figure(side)));
