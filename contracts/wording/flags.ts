import type { BookFlag } from '../books/closed-day';
import type { CalendarDoubt } from '../calendar-doubt';
import type { Side } from '../primitives';
import { type Language, type Pair, pick, word } from '../words';
import { doubtNote } from './calendar-doubt';

const FLAGS: Record<BookFlag['code'], (subject: string, value: string) => Pair> = {
  oversale: (subject, value) => [`${subject} is oversold: the holding is ${value}`, `${subject} 超卖，持仓为 ${value}`],
  overdraft: (subject, value) => [
    `cash account ${subject} is overdrawn: the balance is ${value}`,
    `账户 ${subject} 透支，余额为 ${value}`,
  ],
  'stale-price': (subject, value) => [
    `${subject} has no close today and is valued at a stale price, of ${value}`,
    `${subject} 当日无收盘价，沿用 ${value} 的价格`,
  ],
  'missing-price': (subject, value) => [
    `${subject} has no price and is valued at its cost, ${value}`,
    `${subject} 无价格，按成本 ${value} 估值`,
  ],
  'zero-price': (subject, value) => [
    `${subject} is valued at a close of zero, from event ${value}`,
    `${subject} 收盘价为零，来自事件 ${value}`,
  ],
  'over-redemption': (subject, value) => [
    `class ${subject} has redeemed more units than it had, leaving ${value}`,
    `类别 ${subject} 赎回超过存量，份额为 ${value}`,
  ],
  contradiction: (subject, value) => [
    `events contradict each other about ${subject}; ${value} stands`,
    `关于 ${subject} 的事件相互矛盾，以 ${value} 为准`,
  ],
  'unbooked-event': (subject, value) => [
    `event ${subject} is dated ${value}, on or before take-on, and is not booked`,
    `事件 ${subject} 的日期 ${value} 不晚于建账日，未入账`,
  ],
  'set-aside': (subject, value) => [
    `a valuation table (event ${subject}) stands for the day, so ${value} of its records are not booked`,
    `当日以估值表（事件 ${subject}）为准，${value} 笔记录未入账`,
  ],
  'days-missing': (first, last) => [
    `there is no valuation table for ${first === last ? first : `${first} to ${last}`}, so this day follows the last one before, and nothing between them is reconciled`,
    `缺少 ${first === last ? first : `${first} 至 ${last}`} 的估值表，当日接续此前最近一个估值日，其间未作核对`,
  ],
  'reference-drafted': (subject, value) => {
    const fields = (language: Language) => value.split(',').map((field) => word(field, language));
    return [
      `the reference data of ${subject} is drafted from a valuation table, and lacks: ${fields('en').join(', ')}. Until an instrument.defined dated by its first use has come, the book accrues nothing on it, and limits that need more are not evaluated`,
      `${subject} 的基础信息根据估值表草拟，尚缺：${fields('zh').join('、')}。补录（日期不晚于首次持有日）之前，账簿不对其计提利息，需要其他信息的投资限制不作判定`,
    ];
  },
  'stale-rate': (subject, value) => [
    `${subject} has no rate today and is converted at a stale one, of ${value}`,
    `${subject} 当日无汇率，沿用 ${value} 的汇率`,
  ],
  'agreed-price': (subject, value) => [
    `${subject} is valued at an agreed price, from event ${value}`,
    `${subject} 按协商价格估值，来自事件 ${value}`,
  ],
  'wrong-way': (subject, value) => [
    `${subject} is a borrowing, which a sale opens, but the holding is ${value}`,
    `${subject} 属融入资金，应以卖出开仓，但持仓为 ${value}`,
  ],
  'locked-sale': (subject, value) => [
    `${subject} was sold, but is locked until ${value}`,
    `${subject} 锁定至 ${value}，但发生卖出`,
  ],
  'past-maturity': (subject, value) => [
    `${subject} was traded after it ended on ${value}`,
    `${subject} 已于 ${value} 到期，此后仍有交易`,
  ],
  'margin-shortfall': (subject, value) => [
    `the margin accounts in ${subject} are ${value} short of the margin required`,
    `${subject} 保证金账户较应缴保证金少 ${value}`,
  ],
  'one-leg-exchange': (_, value) => [
    `the day's exchanges of currency leave ${value} in the result, so a leg is missing or has another date`,
    `当日换汇产生损益 ${value}，可能缺少一侧资金或两侧日期不同`,
  ],
  'cash-unexplained': (subject, value) => [
    `${value} on a broker's statement (${subject}) is of no kind that can be told, and is held in suspense`,
    `券商对账单中的 ${value}（${subject}）无法判断性质，暂挂待查`,
  ],
  'cash-not-owed': (subject, value) => [
    `a broker's statement has cash (${subject}) of which ${value} was not due; it stays out of the NAV until the dividend, coupon or deal behind it is booked`,
    `券商对账单中的款项（${subject}）有 ${value} 无对应的应收应付，在补记相应的分红、付息或交易之前不计入净值`,
  ],
  'suspension-threshold': (_, value) => [
    `holdings worth ${value} have no price of the day, which is enough for the two sides to suspend valuation`,
    `价值 ${value} 的持仓无当日价格，已达双方可协商暂停估值的比例`,
  ],
  'stated-value': (subject, value) => [
    `the table's value of ${subject} stands, though its reference data gives ${value}`,
    `${subject} 以估值表金额为准，按基础信息计算为 ${value}`,
  ],
  'settle-date': (subject, value) => [
    `confirmation ${subject} does not settle on ${value}, as the terms have it`,
    `确认 ${subject} 的交收日与约定的 ${value} 不符`,
  ],
  'settles-far': (subject, value) => [
    `${subject} settles on ${value}, more than a year ahead`,
    `${subject} 的交收日为 ${value}，在一年之后`,
  ],
  'distribution-over-profit': (subject, value) => [
    `distribution ${subject} is more than the distributable profit, ${value}`,
    `收益分配 ${subject} 超过可供分配利润 ${value}`,
  ],
  'distribution-below-par': (subject, value) => [
    `distribution ${subject} would leave the unit NAV below par, at ${value}`,
    `收益分配 ${subject} 后单位净值为 ${value}，低于面值`,
  ],
  'distribution-amount': (subject, value) => [
    `the amount of distribution ${subject} is not that of the class's units, ${value}`,
    `收益分配 ${subject} 的金额与按份额计算的 ${value} 不符`,
  ],
  'distribution-late': (subject, value) => [
    `distribution ${subject} is to be paid after ${value}, the last day that the terms allow`,
    `收益分配 ${subject} 的发放日晚于约定的最迟日 ${value}`,
  ],
  'distribution-one-currency': (subject, value) => [
    `distribution ${subject} leaves out class ${value}, which shares its NAV`,
    `收益分配 ${subject} 未包含与其共用净值的类别 ${value}`,
  ],
  'reinvestment-not-allowed': (subject, value) => [
    `confirmation ${subject} reinvests ${value}, which the terms do not allow`,
    `确认 ${subject} 将 ${value} 再投资，但条款不允许`,
  ],
  'pocket-overdrawn': (subject, value) => [
    `side pocket ${subject} has paid out more than it realised, leaving ${value}`,
    `侧袋账户 ${subject} 的支付超过变现所得，余额为 ${value}`,
  ],
  'pocket-not-held': (subject, value) => [
    `${subject} is not held, or is set aside already, so side pocket ${value} does not get it`,
    `${subject} 未持有或已在侧袋中，未划入侧袋账户 ${value}`,
  ],
  'repeated-ref': (subject, value) => [
    `records are booked more than once, alike and under one ref (${subject}); the copies number ${value}`,
    `同一业务编号下有内容相同的记录重复入账（${subject}），多出 ${value} 笔`,
  ],
  'repeated-later': (subject, value) => [
    `records of an earlier day are booked again under the same ref (${subject}); the copies found number ${value}, and as a busy day is only sampled there may be more`,
    `此前估值日的记录以同一业务编号再次入账（${subject}），已发现 ${value} 笔；记录较多的估值日仅作抽查，实际可能更多`,
  ],
  'event-count': (subject, value) => [
    `the feed's eventCount is ${subject}, but ${value} events are booked, corrections apart; some may have been sent twice`,
    `日终事件声明共 ${subject} 条事件，实际入账 ${value} 条（不含更正），可能有重复发送`,
  ],
  'calendar-provisional': (subject, value) => [
    `${value} is a provisional day of calendar ${subject}, which an administrator has yet to confirm`,
    `${value} 是日历 ${subject} 的暂定日期，尚待系统管理员确认`,
  ],
  'calendar-ending': (subject, value) => [
    `calendar ${subject} ends on ${value}; extend it before then`,
    `日历 ${subject} 于 ${value} 到期，请及时延长`,
  ],
};

/** `valueDoubt` is set if the value is a date that was counted on an uncertain calendar. */
export type FlagWithDoubt = BookFlag & { valueDoubt?: CalendarDoubt };

export function explainFlag(
  book: Side,
  { code, subject, value, valueDoubt }: FlagWithDoubt,
  language: Language,
): string {
  const [side, text] = [
    word(book, language),
    pick(FLAGS[code](subject, value + doubtNote(valueDoubt, language)), language),
  ];
  return pick([`In the ${side}'s book, ${text}.`, `${side}账簿：${text}。`], language);
}
