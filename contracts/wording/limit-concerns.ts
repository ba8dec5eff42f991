import type { Concern } from '../duties/limit-concerns';
import { type Language, type Pair, pick } from '../words';

type ConcernFields = Pick<Concern, 'code' | 'subject' | 'value' | 'bound'>;
type Wording = (subject: string, value: string, bound: string) => Pair;

const oldPrice: Wording = (security, date) => [
  `The last price of ${security} is of ${date}.`,
  `${security} 的最近价格为 ${date} 的价格。`,
];

const CONCERNS: Record<Concern['code'], Wording> = {
  oversale: (security, excess) => [
    `It sells ${excess} more of ${security} than the fund holds.`,
    `${security} 卖出数量超过持仓 ${excess}。`,
  ],
  'locked-sale': (security, until) => [
    `${security} is locked until ${until}.`,
    `${security} 锁定至 ${until}，不得卖出。`,
  ],
  'wrong-way': (security) => [
    `It repays more of ${security} than the fund owes.`,
    `${security} 的偿还金额超过融入余额。`,
  ],
  'past-maturity': (security, date) => [
    `${security} ends on ${date}, before the trade.`,
    `${security} 已于 ${date} 到期。`,
  ],
  'cash-short': (currency, shortfall, date) => [
    `The fund would be ${shortfall} ${currency} short on ${date}.`,
    `${date} 交收时将有 ${shortfall} ${currency} 的资金缺口。`,
  ],
  'margin-shortfall': (_, shortfall) => [
    `The margin accounts would need ${shortfall} more.`,
    `保证金账户须追加 ${shortfall}。`,
  ],
  'no-limits': () => [
    "The fund's terms have no limits, so none was checked.",
    '基金条款未设置投资限制，未作任何限制检查。',
  ],
  'nothing-checked': () => [
    'No limit gave a verdict: each is manual, does not bind yet, or lacks data.',
    '各项限制均为人工核查、暂不适用或数据不全，没有一项得出结论。',
  ],
  'not-evaluated': (limits) => [
    `These limits lack data, with or without the trade: ${limits}.`,
    `以下限制无论是否交易均因数据不全而无法评估：${limits}。`,
  ],
  'outside-unbound': (limits) => [
    `The fund would be outside these limits, which do not bind now: ${limits}.`,
    `交易后将超出以下暂不适用的限制：${limits}。`,
  ],
  'unknown-security': (security) => [
    `The custodian's book does not know ${security}, so it was taken for a share, at the trade's own price.`,
    `托管人账簿中没有 ${security}，已按股票及交易价格试算，请核对代码。`,
  ],
  'zero-price': (security) => [`The price of ${security} is 0.`, `${security} 的价格为 0。`],
  'far-price': (security, price, close) => [
    `The price of ${security}, ${price}, is over 10% from its close of ${close}, at which the limits count it.`,
    `${security} 的交易价格 ${price} 偏离收盘价 ${close} 超过 10%，而投资限制按收盘价计算。`,
  ],
  'amount-differs': (security, amount, worth) => [
    `The amount for ${security}, ${amount}, is over 10% from its quantity at its price, ${worth}.`,
    `${security} 的成交金额 ${amount} 偏离数量乘以价格的结果 ${worth} 超过 10%。`,
  ],
  'no-price': (security) => [
    `The custodian's book has no price for ${security}, so the trade's own was taken.`,
    `托管人账簿中没有 ${security} 的价格，已按交易价格试算。`,
  ],
  'stale-price': oldPrice,
  'old-price': oldPrice,
  'book-restating': () => [
    "The custodian's book is restating, so its figures may change.",
    '托管人账簿正在重述，数据可能变化。',
  ],
  'closes-unseen': (_, date, later) => [
    `The custodian's book is at ${date} and the manager's at ${later}. What happened in between is not seen.`,
    `托管人账簿仅截至 ${date}，管理人账簿已至 ${later}，其间的变动未计入。`,
  ],
  'book-behind': (_, date, expected) => [
    `The custodian's book is at ${date}, and the last working day was ${expected}. What happened since is not seen.`,
    `托管人账簿仅截至 ${date}，上一工作日为 ${expected}，此后的变动未计入。`,
  ],
};

export const explainConcern = ({ code, subject, value = '', bound = '' }: ConcernFields, language: Language): string =>
  pick(CONCERNS[code](subject, value, bound), language);
