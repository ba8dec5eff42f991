import { isBalanceSheet } from '../../../../../contracts/books/chart';
import type { BookState } from '../../../../../contracts/books/closed-day';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import type { Decimal } from '../../../../../shared/accounting/decimal/decimal';
import { CONTRACTS, sidedBalances } from '../../../../../shared/accounting/ledger/sides';
import { addTo } from '../../../../../shared/base/collections';
import { group, line, linesByCode } from './statement-line';

export const ASSETS = group('total-assets', 'Total assets', '资产总计', [
  line('cash', 'Cash and bank deposits', '货币资金', '1002'),
  line('reserve', 'Settlement reserve', '结算备付金', '1021'),
  line('margin', 'Margin deposits', '存出保证金', '1031'),
  group('trading-assets', 'Financial assets held for trading', '交易性金融资产', [
    line('shares', 'Shares', '股票投资', '1102'),
    line('funds', 'Funds', '基金投资', '1105'),
    line('bonds', 'Bonds', '债券投资', '1103'),
    line('abs', 'Asset-backed securities', '资产支持证券投资', '1104'),
    line('metals', 'Precious metals', '贵金属投资', '1107'),
    line('other-trading', 'Other investments', '其他投资', '1108'),
  ]),
  line('derivative-assets', 'Derivative assets', '衍生金融资产'),
  line('reverse-repos', 'Reverse repos', '买入返售金融资产', '1202'),
  line('debt-investments', 'Debt investments at amortised cost', '债权投资', '1112', '1113', '1114'),
  line('other-debt', 'Other debt investments', '其他债权投资', '1115'),
  line('other-equity', 'Other equity investments', '其他权益工具投资', '1116'),
  line('settlement-receivable', 'Settlements receivable', '应收清算款'),
  line('dividends-receivable', 'Dividends receivable', '应收股利', '1203'),
  line('subscriptions-receivable', 'Subscriptions receivable', '应收申购款'),
  line('deferred-tax-assets', 'Deferred tax assets', '递延所得税资产', '1811'),
  line('other-assets', 'Other assets', '其他资产'),
]);

export const LIABILITIES = group('total-liabilities', 'Total liabilities', '负债合计', [
  line('borrowings', 'Short-term borrowings', '短期借款', '2001'),
  line('trading-liabilities', 'Financial liabilities held for trading', '交易性金融负债', '2101'),
  line('derivative-liabilities', 'Derivative liabilities', '衍生金融负债'),
  line('repos', 'Repos', '卖出回购金融资产款', '2202'),
  line('settlement-payable', 'Settlements payable', '应付清算款'),
  line('redemptions-payable', 'Redemptions payable', '应付赎回款', '2203'),
  line('management-payable', 'Management fee payable', '应付管理人报酬', '2206'),
  line('custody-payable', 'Custody fee payable', '应付托管费', '2207'),
  line('sales-service-payable', 'Sales service fee payable', '应付销售服务费', '2208'),
  line('advisory-payable', 'Advisory fee payable', '应付投资顾问费', '2210'),
  line('taxes-payable', 'Taxes payable', '应交税费', '2221'),
  line('distributions-payable', 'Distributions payable', '应付利润', '2232'),
  line('deferred-tax-liabilities', 'Deferred tax liabilities', '递延所得税负债', '2901'),
  line('other-liabilities', 'Other liabilities', '其他负债'),
]);

export const CAPITAL = line('capital', 'Paid-in capital', '实收基金', ACCOUNT.capital);
export const UNDISTRIBUTED = line('undistributed', 'Undistributed profit', '未分配利润');
export const NET_ASSETS = group('net-assets', 'Total net assets', '净资产合计', [CAPITAL, UNDISTRIBUTED]);
export const CLAIMS = group('total-claims', 'Total liabilities and net assets', '负债和净资产总计', [
  LIABILITIES,
  NET_ASSETS,
]);

const LINES = linesByCode(ASSETS, CLAIMS);

type Sides = readonly [debit: string, credit: string];
const DERIVATIVES: Sides = ['derivative-assets', 'derivative-liabilities'];
const SETTLEMENTS: Sides = ['settlement-receivable', 'settlement-payable'];
const OTHER: Sides = ['other-assets', 'other-liabilities'];

/** The accounts that are an asset or a liability by the side that their balance is on. */
const EITHER_SIDE: Record<string, Sides> = {
  // Where subscriptions and redemptions settle net, this account holds the net amount, which may be owed either way.
  [ACCOUNT.subscriptionsReceivable]: ['subscriptions-receivable', 'redemptions-payable'],
  [ACCOUNT.otherReceivables]: OTHER,
  [ACCOUNT.settlement]: SETTLEMENTS,
  // Apart from the positions, this account holds only the unpaid variation margin of futures.
  [ACCOUNT.derivatives]: SETTLEMENTS,
  '3201': DERIVATIVES,
  '3202': OTHER,
};

function lineOf(code: string, isDebit: boolean): string {
  const sides = EITHER_SIDE[code];
  if (sides) return sides[isDebit ? 0 : 1];
  return LINES.get(code) ?? (isBalanceSheet(code) ? OTHER[code < '2' ? 0 : 1] : UNDISTRIBUTED.id);
}

/** A book's balances by line, with debits above zero. What is owed in one currency is not set against another. */
export function balancesOf(state: BookState): Map<string, Decimal> {
  const balances = new Map<string, Decimal>();
  for (const { code, detail, security, balance, asset = balance > 0n } of sidedBalances(state)) {
    // Interest receivable on a cash account is shown with that account.
    const cashAccount = code === ACCOUNT.interestReceivable && state.cash.find(({ account }) => account === detail);
    const isDerivative = security || (code === ACCOUNT.derivatives && detail === CONTRACTS);
    const id = isDerivative ? DERIVATIVES[asset ? 0 : 1] : lineOf(cashAccount ? cashAccount.code : code, asset);
    addTo(balances, id, balance);
  }
  return balances;
}
