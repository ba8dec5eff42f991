import type { Note } from '../files/statements';
import type { Pair } from '../words';

const NOTES = {
  unclassified: (rows: string): Pair => [
    `it cannot be told what the cash of rows ${rows} is, so it is held in suspense and flagged on its day`,
    `第 ${rows} 行的资金无法判断性质，将暂挂待查，并在当日报告中提示`,
  ],
  'cash-not-owed': (rows: string): Pair => [
    `rows ${rows} pay a dividend, coupon or repo that the book does not show yet; unless it does by then, the cash stays out of the NAV and is flagged`,
    `第 ${rows} 行为分红、付息或回购到期款，账簿中尚无对应记录；如届时仍未补记，该款项不计入净值，并在当日报告中提示`,
  ],
  'trade-cash-left-out': (rows: string): Pair => [
    `the cash of the trades in rows ${rows} is not booked; give cashAccount, unless a cash file or the feed brings it`,
    `第 ${rows} 行交易的清算款未入账；如无资金流水或其他数据来源，请指定资金账户`,
  ],
  'balance-gap': (gap: string): Pair => [
    `the statement's balance moves by ${gap} more than its rows, so rows are missing and the account will not meet it`,
    `对账单余额的变动比各行合计多 ${gap}，可能缺少记录，入账后账户余额将与对账单不符`,
  ],
  'opening-differs': (opening: string, booked = ''): Pair => [
    `the statement opens at ${opening} and the book last had ${booked} in the account, so the account will not meet the statement unless other cash is booked`,
    `对账单期初余额为 ${opening}，账簿中该账户最近余额为 ${booked}；如无其他资金入账，账户余额将与对账单不符`,
  ],
};

/** A warning in the preview of a broker's statement. */
export function brokerNote(code: keyof typeof NOTES, ...figures: [string, string?]): Note {
  const [message, zh] = NOTES[code](...figures);
  return { level: 'warning', code, message, zh };
}
