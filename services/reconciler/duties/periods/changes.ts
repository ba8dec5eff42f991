import type { ClosedDay, JournalEntry } from '../../../../contracts/books/closed-day';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { type Decimal, money } from '../../../../shared/accounting/decimal/decimal';
import { CAPITAL, UNDISTRIBUTED } from './balance-sheet';
import { COMPREHENSIVE } from './income';
import { amountOf, group, type Item, line, outline, type Row, rowOf } from './layout';

export const OPENING = line('opening', 'Net assets at the start', '本期期初净资产');
export const CLOSING = line('closing', 'Net assets at the end', '本期期末净资产');
const CHANGE = group('change', 'Change in the period', '本期增减变动额', [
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

type Balances = ReadonlyMap<string, Decimal>;

/** Its columns are capital, undistributed profit and their sum. The closing line is worked out, not read. */
export function changesStatement(opening: Balances, flows: Balances): Row[] {
  const prefix = `${CAPITAL.id}/`;
  const ofCapital = new Map(
    [...flows].filter(([id]) => id.startsWith(prefix)).map(([id, amount]) => [id.slice(prefix.length), amount]),
  );
  const row = (item: Item, level: number, capital: Decimal, profit: Decimal) =>
    rowOf(item, level, [capital, profit, capital + profit].map(money));
  const [capital, profit] = [-amountOf(CAPITAL, opening), -amountOf(UNDISTRIBUTED, opening)];
  const shown = CHANGE.parts.flatMap((part) => (part === COMPREHENSIVE ? { item: part, level: 1 } : outline(part, 1)));
  return [
    row(OPENING, 0, capital, profit),
    ...[{ item: CHANGE, level: 0 }, ...shown].map(({ item, level }) =>
      row(item, level, amountOf(item, ofCapital), amountOf(item, flows)),
    ),
    row(CLOSING, 0, capital + amountOf(CHANGE, ofCapital), profit + amountOf(CHANGE, flows)),
  ];
}
