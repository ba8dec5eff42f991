import { decimal, money } from '../../../../shared/accounting/decimal/decimal';

// A fund on one day, as plain data that the demo or a test copies and changes. Every figure is decimal text.

export interface Holding {
  /** As Twinbook spells it: `609001.SH`, `09901.HK`, `259901.IB`, `019901.OF`. */
  security: string;
  name: string;
  quantity: string;
  /** In yuan. */
  cost: string;
  /** In Hong Kong dollars for a `.HK` share, else in yuan. */
  price: string;
}

/** Its quantity is in units of 100 yuan of face value, and its price is clean. */
export interface Bond extends Holding {
  interest: string;
  coupon?: string;
}

/** Its gain is settled daily: the table adds it to the futures reserve and offsets it in 3003. */
export interface Future {
  security: string;
  /** Contracts, negative for a short position. */
  quantity: string;
  multiplier: string;
  openedAt: string;
  price: string;
}

export interface CashAccount {
  kind: 'current' | 'term' | 'reserve' | 'margin';
  name: string;
  balance: string;
  interest?: string;
  /** A year's rate, on 360 days. */
  rate?: string;
}

export interface ShareClass {
  id: string;
  units: string;
  /** The classes share the fund's net assets in these proportions, so they need not add up. By default, the units. */
  netAssets?: string;
  salesServiceFee?: string;
  salesServiceFeePayable?: string;
  /** Paid for each unit to date. The cumulative NAV is the unit NAV and this. */
  distributed?: string;
  incomePer10k?: string;
  /** In percent. */
  sevenDayYield?: string;
}

/** What is due to the fund or owed by it, each positive. Only `settlement` has a sign: negative if the fund owes. */
export type Balances = Partial<
  Record<
    | 'reverseRepo'
    | 'dividendReceivable'
    | 'subscriptionReceivable'
    | 'otherReceivable'
    | 'repo'
    | 'redemptionPayable'
    | 'redemptionFee'
    | 'managementFee'
    | 'custodyFee'
    | 'adminFee'
    | 'commission'
    | 'vat'
    | 'surtax'
    | 'profitPayable'
    | 'otherPayable'
    | 'auditFee'
    | 'settlement',
    string
  >
>;

export interface Fund {
  name: string;
  code: string;
  date: string;
  navDecimals: number;
  fees: { management: string; custody: string };
  classes: ShareClass[];
  cash: CashAccount[];
  shares: Holding[];
  /** Yuan for one Hong Kong dollar. */
  hkdRate: string;
  bonds: Bond[];
  funds: Holding[];
  futures: Future[];
  balances: Balances;
  distributableProfit?: string;
  /** Keeps the book at cost, with market values as shadow prices. The deviation, in percent, is computed unless given. */
  moneyFund?: { incomePer10k: string; sevenDayYield: string; deviation?: string };
}

/** A copy of the fund, with whatever `change` does to the copy. */
export function changed(fund: Fund, change: (copy: Fund) => unknown): Fund {
  const copy: Fund = JSON.parse(JSON.stringify(fund));
  change(copy);
  return copy;
}

export const plus = (figure: string | undefined, amount: string): string =>
  money(decimal(figure ?? '0') + decimal(amount));

export const termsOf = (fund: Fund) => ({
  fund: fund.code,
  name: fund.name,
  currency: 'CNY',
  calendar: 'XSHG',
  navDecimals: fund.navDecimals,
  fees: fund.fees,
  classes: fund.classes.map(({ id, salesServiceFee }) => ({ id, ...(salesServiceFee && { salesServiceFee }) })),
});
