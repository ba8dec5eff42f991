import type { ClosedDay, JournalEntry } from '../../../../../contracts/books/closed-day';
import { ACCOUNT, CONTINGENT } from '../../../../../shared/accounting/chart/accounts';
import { isHoldingAccount, moduleOf } from '../../../../../shared/accounting/instruments/modules';
import { group, line, linesByCode } from './statement-line';

export const INCOME = group('total-income', 'Total income', '营业总收入', [
  group('interest', 'Interest income', '利息收入', [
    line('deposit-interest', 'Deposits', '存款利息收入', '6011'),
    line('reverse-repo-interest', 'Reverse repos', '买入返售金融资产收入'),
  ]),
  group('investment', 'Investment income', '投资收益', [
    line('share-gains', 'Shares', '股票投资收益'),
    line('fund-gains', 'Funds', '基金投资收益'),
    line('bond-gains', 'Bonds', '债券投资收益'),
    line('abs-gains', 'Asset-backed securities', '资产支持证券投资收益'),
    line('derivative-gains', 'Derivatives', '衍生工具收益'),
    line('dividends', 'Dividends', '股利收益'),
    line('other-gains', 'Other investments', '其他投资收益', '6111', '6222'),
  ]),
  line('fair-value', 'Fair value gains and losses', '公允价值变动收益', '6101'),
  line('exchange', 'Exchange gains and losses', '汇兑收益', '6061'),
  line('other-income', 'Other income', '其他收入', '6302'),
]);

export const EXPENSES = group('total-expenses', 'Less: total expenses', '减：营业总支出', [
  group('management-fee', 'Management fee', '管理人报酬', [
    line('fixed-fee', 'Fixed', '固定管理费', '6403'),
    line('contingent-fee', 'Contingent', '或有管理费'),
  ]),
  line('custody-fee', 'Custody fee', '托管费', '6404'),
  line('sales-service-fee', 'Sales service fee', '销售服务费', '6406'),
  line('advisory-fee', 'Advisory fee', '投资顾问费', '6408'),
  line('transaction-costs', 'Transaction costs', '交易费用', '6407'),
  group('interest-expense', 'Interest expense', '利息支出', [
    line('repo-expense', 'Repos', '卖出回购金融资产支出'),
    line('borrowing-expense', 'Borrowings', '借款利息支出', '6411'),
  ]),
  line('impairment', 'Credit impairment losses', '信用减值损失', '6702'),
  line('taxes', 'Taxes and surcharges', '税金及附加', '6802'),
  line('other-expenses', 'Other expenses', '其他费用', '6605'),
]);

export const TAX = line('income-tax', 'Less: income tax', '减：所得税费用', '6801');
export const BEFORE_TAX = group('profit', 'Profit before tax', '利润总额', [INCOME, EXPENSES]);
export const NET_PROFIT = group('net-profit', 'Net profit', '净利润', [BEFORE_TAX, TAX]);
export const COMPREHENSIVE = group('comprehensive', 'Total comprehensive income', '综合收益总额', [NET_PROFIT]);

const LINES = linesByCode(NET_PROFIT);

/** The chart of accounts does not split income by its source, so the line is chosen by the account of the holding. */
const BY_HOLDING: Record<string, Record<string, string>> = {
  [ACCOUNT.investmentIncome]: {
    [ACCOUNT.shares]: 'share-gains',
    [ACCOUNT.funds]: 'fund-gains',
    [ACCOUNT.bonds]: 'bond-gains',
    [ACCOUNT.assetBacked]: 'abs-gains',
    [ACCOUNT.derivatives]: 'derivative-gains',
    [ACCOUNT.dividendsReceivable]: 'dividends',
  },
  [ACCOUNT.interestIncome]: { [ACCOUNT.reverseRepos]: 'reverse-repo-interest' },
  [ACCOUNT.interestExpense]: { [ACCOUNT.repos]: 'repo-expense' },
};

/** Finds the account of the holding that an entry is about from the day itself, as a matured holding has no reference data. */
function holdingAccounts({ records, closingEntries }: ClosedDay): (entry: JournalEntry) => string {
  const traded = new Map(records.trades.map(({ event, instrument }) => [event, moduleOf(instrument).code]));
  const held = new Map<string, string>();
  for (const { subject, lines } of closingEntries)
    for (const { code, detail } of lines) if (isHoldingAccount(code, detail)) held.set(subject, code);
  return ({ kind, event, subject, lines }) => {
    if (kind === 'trade' || kind === 'cash') return traded.get(event) ?? '';
    if (lines.some(({ code }) => code === ACCOUNT.dividendsReceivable)) return ACCOUNT.dividendsReceivable;
    // If no entry of the day changed the holding's account, it is a derivative: nothing else pays out in that way.
    return held.get(subject) ?? ACCOUNT.derivatives;
  };
}

/** Says which line each of a day's postings to income and expenses goes to. */
export function incomeLines(day: ClosedDay): (entry: JournalEntry, posting: JournalEntry['lines'][number]) => string {
  const holdingOf = holdingAccounts(day);
  return (entry, { code, detail }) => {
    if (code === ACCOUNT.managementFee && detail === CONTINGENT) return 'contingent-fee';
    return BY_HOLDING[code]?.[holdingOf(entry)] ?? LINES.get(code) ?? 'other-income';
  };
}
