import type { BookFlag } from '../books/closed-day';
import type { CalendarDoubt } from '../calendar-doubt';
import type { Side } from '../primitives';
import { type Language, type Pair, pick, word } from '../words';
import { doubtNote } from './calendar-doubt';

const FLAGS: Record<BookFlag['code'], (subject: string, value: string) => Pair> = {
  oversale: (s, v) => [`${s} is oversold: the holding is ${v}`, `${s} 超卖，持仓为 ${v}`],
  overdraft: (s, v) => [`cash account ${s} is overdrawn: the balance is ${v}`, `账户 ${s} 透支，余额为 ${v}`],
  'stale-price': (s, v) => [
    `${s} has no close today and is valued at a stale price, of ${v}`,
    `${s} 当日无收盘价，沿用 ${v} 的价格`,
  ],
  'missing-price': (s, v) => [`${s} has no price and is valued at its cost, ${v}`, `${s} 无价格，按成本 ${v} 估值`],
  'zero-price': (s, v) => [`${s} is valued at a close of zero, from event ${v}`, `${s} 收盘价为零，来自事件 ${v}`],
  'over-redemption': (s, v) => [
    `class ${s} has redeemed more units than it had, leaving ${v}`,
    `类别 ${s} 赎回超过存量，份额为 ${v}`,
  ],
  contradiction: (s, v) => [
    `events contradict each other about ${s}; ${v} stands`,
    `关于 ${s} 的事件相互矛盾，以 ${v} 为准`,
  ],
  'unbooked-event': (s, v) => [
    `event ${s} is dated ${v}, on or before take-on, and is not booked`,
    `事件 ${s} 的日期 ${v} 不晚于建账日，未入账`,
  ],
  'set-aside': (s, v) => [
    `a valuation table (event ${s}) stands for the day, so ${v} of its records are not booked`,
    `当日以估值表（事件 ${s}）为准，${v} 笔记录未入账`,
  ],
  'stale-rate': (s, v) => [
    `${s} has no rate today and is converted at a stale one, of ${v}`,
    `${s} 当日无汇率，沿用 ${v} 的汇率`,
  ],
  'agreed-price': (s, v) => [
    `${s} is valued at an agreed price, from event ${v}`,
    `${s} 按协商价格估值，来自事件 ${v}`,
  ],
  'wrong-way': (s, v) => [
    `${s} is a borrowing, which a sale opens, but the holding is ${v}`,
    `${s} 属融入资金，应以卖出开仓，但持仓为 ${v}`,
  ],
  'locked-sale': (s, v) => [`${s} was sold, but is locked until ${v}`, `${s} 锁定至 ${v}，但发生卖出`],
  'past-maturity': (s, v) => [`${s} was traded after it ended on ${v}`, `${s} 已于 ${v} 到期，此后仍有交易`],
  'margin-shortfall': (s, v) => [
    `the margin accounts in ${s} are ${v} short of the margin required`,
    `${s} 保证金账户较应缴保证金少 ${v}`,
  ],
  'one-leg-exchange': (_, v) => [
    `the day's exchanges of currency leave ${v} in the result, so a leg is missing or has another date`,
    `当日换汇产生损益 ${v}，可能缺少一侧资金或两侧日期不同`,
  ],
  'suspension-threshold': (_, v) => [
    `holdings worth ${v} have no price of the day, which is enough for the two sides to suspend valuation`,
    `价值 ${v} 的持仓无当日价格，已达双方可协商暂停估值的比例`,
  ],
  'stated-value': (s, v) => [
    `the table's value of ${s} stands, though its reference data gives ${v}`,
    `${s} 以估值表金额为准，按基础信息计算为 ${v}`,
  ],
  'settle-date': (s, v) => [
    `confirmation ${s} does not settle on ${v}, as the terms have it`,
    `确认 ${s} 的交收日与约定的 ${v} 不符`,
  ],
  'settles-far': (s, v) => [`${s} settles on ${v}, more than a year ahead`, `${s} 的交收日为 ${v}，在一年之后`],
  'distribution-over-profit': (s, v) => [
    `distribution ${s} is more than the distributable profit, ${v}`,
    `收益分配 ${s} 超过可供分配利润 ${v}`,
  ],
  'distribution-below-par': (s, v) => [
    `distribution ${s} would leave the unit NAV below par, at ${v}`,
    `收益分配 ${s} 后单位净值为 ${v}，低于面值`,
  ],
  'distribution-amount': (s, v) => [
    `the amount of distribution ${s} is not that of the class's units, ${v}`,
    `收益分配 ${s} 的金额与按份额计算的 ${v} 不符`,
  ],
  'distribution-late': (s, v) => [
    `distribution ${s} is to be paid after ${v}, the last day that the terms allow`,
    `收益分配 ${s} 的发放日晚于约定的最迟日 ${v}`,
  ],
  'distribution-one-currency': (s, v) => [
    `distribution ${s} leaves out class ${v}, which shares its NAV`,
    `收益分配 ${s} 未包含与其共用净值的类别 ${v}`,
  ],
  'reinvestment-not-allowed': (s, v) => [
    `confirmation ${s} reinvests ${v}, which the terms do not allow`,
    `确认 ${s} 将 ${v} 再投资，但条款不允许`,
  ],
  'pocket-overdrawn': (s, v) => [
    `side pocket ${s} has paid out more than it realised, leaving ${v}`,
    `侧袋账户 ${s} 的支付超过变现所得，余额为 ${v}`,
  ],
  'pocket-not-held': (s, v) => [
    `${s} is not held, or is set aside already, so side pocket ${v} does not get it`,
    `${s} 未持有或已在侧袋中，未划入侧袋账户 ${v}`,
  ],
  'repeated-ref': (s, v) => [
    `records are booked more than once, alike and under one ref (${s}); the copies number ${v}`,
    `同一业务编号下有内容相同的记录重复入账（${s}），多出 ${v} 笔`,
  ],
  'repeated-later': (s, v) => [
    `records of an earlier day are booked again under the same ref (${s}); the copies found number ${v}, and as a busy day is only sampled there may be more`,
    `此前估值日的记录以同一业务编号再次入账（${s}），已发现 ${v} 笔；记录较多的估值日仅作抽查，实际可能更多`,
  ],
  'event-count': (s, v) => [
    `the feed's eventCount is ${s}, but ${v} events are booked, corrections apart; some may have been sent twice`,
    `日终事件声明共 ${s} 条事件，实际入账 ${v} 条（不含更正），可能有重复发送`,
  ],
  'calendar-provisional': (s, v) => [
    `${v} is a provisional day of calendar ${s}, which an administrator has yet to confirm`,
    `${v} 是日历 ${s} 的暂定日期，尚待系统管理员确认`,
  ],
  'calendar-ending': (s, v) => [
    `calendar ${s} ends on ${v}; extend it before then`,
    `日历 ${s} 于 ${v} 到期，请及时延长`,
  ],
};

export type DoubtedFlag = BookFlag & { valueDoubt?: CalendarDoubt };

export function explainFlag(book: Side, { code, subject, value, valueDoubt }: DoubtedFlag, language: Language): string {
  const [side, text] = [
    word(book, language),
    pick(FLAGS[code](subject, value + doubtNote(valueDoubt, language)), language),
  ];
  return pick([`In the ${side}'s book, ${text}.`, `${side}账簿：${text}。`], language);
}
