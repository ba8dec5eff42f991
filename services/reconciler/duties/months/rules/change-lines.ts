import type { ClosedDay, JournalEntry } from '../../../../../contracts/books/closed-day';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { CAPITAL } from './balance-lines';
import { COMPREHENSIVE } from './income-lines';
import { group, line } from './statement-line';

export const CHANGE = group('change', 'Change in the period', '本期增减变动额', [
  COMPREHENSIVE,
  group('dealing', 'From dealing in units', '本期基金份额交易产生的净资产变动数', [
    line('subscription', 'Subscriptions', '基金申购款'),
    line('redemption', 'Redemptions', '基金赎回款'),
  ]),
  line('distributions', 'From distributions to holders', '本期向基金份额持有人分配利润产生的净资产变动'),
  line('pocket-payments', "Paid to a side pocket's holders", '侧袋账户向持有人支付的款项'),
  line('stated', 'On days that a valuation table stands for', '按估值表入账日的变动（未分析）'),
  line('other-changes', 'Other changes', '其他变动'),
]);

const CAUSES: Partial<Record<JournalEntry['kind'], string>> = {
  distribution: 'distributions',
  'side-pocket': 'pocket-payments',
  stated: 'stated',
};
const PRIOR_YEARS = '6901';

/** Says where each of a day's postings goes in the statement of changes, unless it belongs in the income statement. */
export function changeLines({ records }: ClosedDay): (entry: JournalEntry, code: string) => string | undefined {
  const dealing = new Map(records.confirmations.map(({ event, kind }) => [event, kind]));
  return ({ kind, event }, code) => {
    if (code >= '6' && code !== PRIOR_YEARS && kind !== 'stated') return undefined;
    const cause = (kind === 'units' ? dealing.get(event) : CAUSES[kind]) ?? 'other-changes';
    return code === ACCOUNT.capital ? `${CAPITAL.id}/${cause}` : cause;
  };
}
