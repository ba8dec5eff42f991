import type { Terms } from '../../../contracts/terms/terms';

/** The codes of the chart that the books post to. */
export const ACCOUNT = {
  bank: '1002',
  reserve: '1021',
  margin: '1031',
  shares: '1102',
  bonds: '1103',
  assetBacked: '1104',
  funds: '1105',
  reverseRepos: '1202',
  dividendsReceivable: '1203',
  interestReceivable: '1204',
  subscriptionsReceivable: '1207',
  otherReceivables: '1221',
  prepaid: '1601',
  borrowings: '2001',
  repos: '2202',
  redemptionsPayable: '2203',
  redemptionFeesPayable: '2204',
  managementFeePayable: '2206',
  custodyFeePayable: '2207',
  salesServiceFeePayable: '2208',
  taxesPayable: '2221',
  distributionsPayable: '2232',
  otherPayables: '2241',
  accruedExpenses: '2501',
  settlement: '3003',
  derivatives: '3102',
  capital: '4001',
  equalisation: '4011',
  undistributedProfit: '4104',
  interestIncome: '6011',
  exchangeGains: '6061',
  fairValueGains: '6101',
  investmentIncome: '6111',
  otherIncome: '6302',
  managementFee: '6403',
  custodyFee: '6404',
  salesServiceFee: '6406',
  transactionCosts: '6407',
  interestExpense: '6411',
  otherExpenses: '6605',
  taxes: '6802',
} as const;

/** Where an investment goes that a book cannot hold as a position. */
export const OTHER_INVESTMENTS = '1108';

export const CASH_CODES: readonly string[] = [ACCOUNT.bank, ACCOUNT.reserve, ACCOUNT.margin];

/** The fees that accrue on net assets, each with the account that it is charged to and the one that it is owed in. */
export const FEE_ACCOUNTS = {
  management: { expense: ACCOUNT.managementFee, payable: ACCOUNT.managementFeePayable },
  custody: { expense: ACCOUNT.custodyFee, payable: ACCOUNT.custodyFeePayable },
  salesService: { expense: ACCOUNT.salesServiceFee, payable: ACCOUNT.salesServiceFeePayable },
} as const;

/** The sub-account of the management fee that may yet go back to investors. */
export const CONTINGENT = 'contingent';

/** The sub-account of derivatives that offsets futures' contract values. What is left is variation not yet settled. */
export const FUTURES_OFFSET = 'futures offset';

/** Sub-accounts of derivatives that cancel out, and hold what a valuation table has on both sides of its totals. */
export const GROSS = { assets: 'gross assets', liabilities: 'gross liabilities' } as const;

/** Amounts in the fund's own currency carry no currency, so one spelling stands for them everywhere. */
export const foreign = (currency: string | undefined, terms: Terms): string | undefined =>
  currency === terms.currency ? undefined : currency;

export const cashCurrency = (account: string, terms: Terms): string | undefined =>
  foreign(terms.cashAccounts?.find((entry) => entry.account === account)?.currency, terms);

export function cashCode(account: string, terms: Terms): string {
  const stated = terms.cashAccounts?.find((entry) => entry.account === account);
  if (stated) return stated.code;
  if (account === 'reserve') return ACCOUNT.reserve;
  return account === 'margin' ? ACCOUNT.margin : ACCOUNT.bank;
}
