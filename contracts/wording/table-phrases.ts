import { word } from '../words';
import type { Phrase } from './phrases';

const FIELDS =
  `kind issuer market marginRate interestRate couponsPerYear dayCount interestFrom maturity multiplier strike
  delivery underlying`.split(/\s+/);

/** What an upload's preview says of how a book will keep a valuation table. */
// biome-ignore format: one row to a phrase
export const TABLE_PHRASES: Phrase[] = [
  ["{0}: the take-on does not add up, by a gap of {1}: the classes' net assets are {2}, but cash {3} + positions {4} + receivables less payables {5} is {6}", '{0} 各科目余额之和与净资产相差 {1}：各类份额净资产为 {2}，而现金 {3} + 持仓 {4} + 应收减应付 {5} 为 {6}'],
  ["unless the book's feed has defined it, the reference data of {0} is drafted from the table; still unknown: [1]", '如账簿尚未收到 {0} 的基础信息，将根据估值表草拟；尚缺：[1]'],
  ["with what it has closed so far, the [0]'s book cannot close {1}: [2]", '按目前已结账的数据，[0]账簿无法完成 {1} 的结账：[2]'],
  ["with what it has closed so far, the [0]'s book cannot close {1}: {2}", '按目前已结账的数据，[0]账簿无法完成 {1} 的结账：{2}'],
  ['there has been no exchange rate for {0} that the terms can use; send it in a rates.published event, in "rates" or, if it is crossed, in "perUsd"', '尚无 {0} 的可用汇率，请以 rates.published 事件补录'],
  ["it has a side pocket, which a table cannot show apart; send the day's events", '账簿设有侧袋账户，估值表无法单独列示；请发送当日事件'],
  ["the table is too large for an event of {0} bytes, so the book gets its balances without its holdings' names and kinds, its sub-accounts or its figures", '估值表超过单个事件 {0} 字节的上限，账簿只记入余额，不含证券名称与品种、明细科目和各项指标'],
  ['{0} counts as cash account {1}', '{0} 记入资金账户 {1}'],
  ...[...FIELDS, 'manager', 'custodian'].map((field): Phrase => [word(field, 'en'), word(field, 'zh')]),
  ...FIELDS.map((field): Phrase => [`${word(field, 'en')}, [0]`, `${word(field, 'zh')}、[0]`]),
];
