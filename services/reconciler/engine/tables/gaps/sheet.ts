import type { Position } from '../../../../../contracts/books/closed-day';
import type { AccountRow } from '../../../../../contracts/files/statements';
import { type Decimal, decimal, sum } from '../../../../../shared/accounting/decimal/decimal';

/** An account with no sub-accounts under it, and its balance. */
export interface Leaf {
  /** The code in the standard chart. */
  code: string;
  /** The code or name that the table's own chart gives it. */
  account: string;
  name: string;
  balance: string;
  /** Set if it is known to be in a foreign currency. `local` is the balance in that currency. */
  currency?: string | undefined;
  local?: string | undefined;
  /** Set if it is known to be a term deposit. */
  term?: boolean | undefined;
  /** Set if it is known to belong to a holding, as its accrued interest does. */
  security?: string | undefined;
}

/** The part of a holding that is kept in one account. `balance` is its market value there. */
export interface Part extends Leaf {
  quantity: string;
  cost: string;
}

export interface Holding extends Position {
  price?: string | undefined;
  /** The currency of `price`, where the table states it. */
  currency?: string | undefined;
  /** Its value at market, in a fund that is kept at amortised cost. */
  shadowValue?: string | undefined;
  parts: Part[];
}

export interface ClassUnits {
  class: string;
  units: string;
  netAssets?: string | undefined;
  unitNav?: string | undefined;
  /** That of the unit NAV, unless it is the fund's. */
  currency?: string | undefined;
}

/** What a valuation table and a book both show of a day. Holdings, their interest and leaves add up to net assets. */
export interface BalanceSheet {
  holdings: Holding[];
  leaves: Leaf[];
  /** The units of the whole fund. */
  fund: ClassUnits;
  classes: ClassUnits[];
  /** Every row of a table's own chart. A book has none. */
  chart: AccountRow[];
}

export const totalOf = (leaves: readonly Leaf[]): Decimal => sum(leaves, ({ balance }) => decimal(balance));
