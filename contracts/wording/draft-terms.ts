import type { Pair } from '../words';

/** What drafted terms leave for someone to fill in or to check. */
export const DRAFT_NOTES = {
  rate: (field: string): Pair => [
    `${field} is unknown, as a valuation table shows no rates. Fill it in from the fund contract. While it is 0, no accrual is checked against it, and a book that is kept from events accrues nothing.`,
    `${field} 未知：估值表不载明费率，请按基金合同填写。费率为 0 时，不据此核对计提；按业务事件记账的账套也不计提该费用。`,
  ],
  presetRate: (field: string, rate: string): Pair => [
    `${field} is ${rate} in the preset's agreement, and does not come from the table. Check it against this fund's contract.`,
    `${field} 取自预设协议（${rate}），并非来自估值表，请与本基金合同核对。`,
  ],
  serviceFeeClass: (): Pair => [
    'The table accrues a sales service fee, and does not say for which class. Give that class its service fee rate.',
    '估值表计提了销售服务费，但未注明份额类别，请为相应类别填写销售服务费率。',
  ],
  classFigures: (): Pair => [
    "The table does not give each class's net assets and units, so no book can be kept from it. Export one that does.",
    '估值表未列示各类别的资产净值和份额，无法据以建账，请导出含有这些数据的估值表。',
  ],
  navDecimals: (decimals: number): Pair => [
    `The table's unit NAV does not settle how many decimals it has, and ${decimals} are assumed. Check the decimals against the fund contract.`,
    `无法从估值表确定份额净值的小数位数，暂按 ${decimals} 位，请按基金合同核对净值位数。`,
  ],
  name: (): Pair => [
    'The table does not name the fund. Fill in its name.',
    '估值表未载明基金名称，请在条款中填写基金名称。',
  ],
  market: (currency: string, calendar: string): Pair => [
    `The books are taken to be in ${currency}, on calendar ${calendar}. Change either if it is not so.`,
    `记账本位币暂按 ${currency}，交易日历暂按 ${calendar}；如不符请修改。`,
  ],
};
