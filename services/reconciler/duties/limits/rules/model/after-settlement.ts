import { ACCOUNT } from '../../../../../../shared/accounting/chart/accounts';
import { sum } from '../../../../../../shared/accounting/decimal/decimal';
import type { LimitContext } from './limit-context';
import type { Unsettled } from './portfolio';
import { positive } from './span';

const receivable = (unsettled: readonly Unsettled[]) => sum(unsettled, ({ net }) => positive(net));

/** The same close once its trades have been settled through the bank: all of them, or those that are due. */
export function afterSettlement(context: LimitContext, which: 'all' | 'due' = 'all'): LimitContext {
  const { portfolio } = context;
  const unsettled = which === 'all' ? [] : portfolio.unsettled.map(({ later }) => ({ net: later, later }));
  const paid = sum(portfolio.unsettled, ({ net }) => net) - sum(unsettled, ({ net }) => net);
  const cash = [...portfolio.cash, { account: ACCOUNT.settlement, code: ACCOUNT.bank, value: paid }];
  const nonCashAssets = portfolio.nonCashAssets - receivable(portfolio.unsettled) + receivable(unsettled);
  // An overdraft is a liability, so it does not reduce total assets.
  const totalAssets = nonCashAssets + positive(sum(cash, ({ value }) => value));
  return { ...context, portfolio: { ...portfolio, unsettled, cash, nonCashAssets, totalAssets } };
}
