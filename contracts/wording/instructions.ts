import type { InstructionFinding } from '../duties/instructions';
import type { UnmatchedPayment } from '../reports/report';
import { type Language, type Pair, pick, word } from '../words';
import { doubtNote } from './calendar-doubt';

export type Facts = Omit<InstructionFinding, 'message'>;
type Wording = (subject: string, value: string, bound: string) => Pair;

const FINDINGS: Record<Facts['code'], Wording> = {
  'element-missing': (field) => [`The element ${field} is missing.`, `缺少指令要素 ${field}。`],
  'unknown-account': (account) => [`The fund has no cash account ${account}.`, `基金没有资金账户 ${account}。`],
  'unknown-class': (id) => [`The fund has no class ${id}.`, `基金没有份额类别 ${id}。`],
  'wrong-currency': (account, stated, held) => [
    `Account ${account} is in ${held}, not ${stated}.`,
    `账户 ${account} 的币种为 ${held}，而非 ${stated}。`,
  ],
  'arrival-too-early': (_, arrival, payDate) => [
    `It cannot arrive on ${arrival}, as it is paid on ${payDate}.`,
    `到账日 ${arrival} 早于支付日 ${payDate}。`,
  ],
  'amount-over-trade': (security, amount, worth) => [
    `${amount} is far more than the trade in ${security} comes to, which is ${worth}.`,
    `金额 ${amount} 远高于 ${security} 的成交金额 ${worth}。`,
  ],
  'date-passed': (_, date) => [
    `Its pay date, ${date}, has passed, and the custodian's book shows no such payment on that day.`,
    `支付日 ${date} 已过，且托管人账簿当日没有对应付款。`,
  ],
  'no-notice': () => ['No authorisation notice is in force.', '当前没有生效的授权通知。'],
  'unknown-sender': (name) => [`${name} is not on the notice in force.`, `${name} 不在现行授权通知的名单内。`],
  'purpose-not-allowed': (name, purpose) => [
    `${name} may not send instructions for ${word(purpose, 'en')}.`,
    `${name} 无权发送用途为${word(purpose, 'zh')}的指令。`,
  ],
  'over-authority': (name, amount) => [
    `${amount} is over the limit of ${name}.`,
    `金额 ${amount} 超过 ${name} 的授权限额。`,
  ],
  'no-rate': (currency) => [
    `The custodian's book has no rate for ${currency}, so the sender's limit cannot be checked.`,
    `托管人账簿缺少 ${currency} 汇率，无法核对授权限额。`,
  ],
  'not-working-day': (_, date, next) => [
    `${date} is not a working day, so it is paid on ${next}.`,
    `${date} 为非工作日，顺延至 ${next} 支付。`,
  ],
  'after-cut-off': (_, date, time) => [
    `It counts as received after the cut-off, ${time} on ${date}. Payment that day is best effort.`,
    `指令收到时间晚于 ${date} ${time} 的截止时间，托管人尽力执行，但不保证当日划付。`,
  ],
  'short-lead': (unit, time, count) => [
    `It left less than ${count} ${word(unit, 'en')} before ${time}. Payment by then is best effort.`,
    `距指定时点 ${time} 不足 ${count} ${word(unit, 'zh')}，托管人尽力执行，但不保证按时到账。`,
  ],
  'deadline-missed': (purpose, date, time) => [
    `An instruction for ${word(purpose, 'en')} was due by ${time} on ${date}.`,
    `${word(purpose, 'zh')}指令应于 ${date} ${time} 前送达。`,
  ],
  'cash-short': (account, wanted, available) => [
    `It needs ${wanted} from account ${account}, and ${available} is available.`,
    `需从账户 ${account} 支付 ${wanted}，可用头寸为 ${available}。`,
  ],
  'securities-short': (security, wanted, available) => [
    `It delivers ${wanted} of ${security}, and ${available} is available.`,
    `需交付 ${security} ${wanted}，可用数量为 ${available}。`,
  ],
  'book-not-ready': () => [
    "The custodian's book is restating or has no closed day, so what is available is not known yet.",
    '托管人账簿正在重述或尚无日终数据，暂时无法确定可用头寸。',
  ],
  'book-behind': (_, date) => [
    `It was checked on the custodian's book of ${date}, which is not the last working day.`,
    `核对所依据的是托管人 ${date} 的账簿，并非上一工作日。`,
  ],
  'over-fee-owed': (purpose, amount, owed) => [
    `It pays ${amount} of ${word(purpose, 'en')}. For ended periods, the custodian's book owes ${owed} that is not instructed.`,
    `指令支付${word(purpose, 'zh')} ${amount}，而托管人账簿中已结束期间尚未下达指令的应付金额为 ${owed}。`,
  ],
  'limit-breached': (limit, what) => [`It would breach limit ${limit}: ${what}`, `将违反投资限制 ${limit}：${what}`],
  'limit-not-evaluated': (limit, why) => [
    `Limit ${limit} could not be evaluated: ${why}`,
    `投资限制 ${limit} 无法评估：${why}`,
  ],
  'trade-not-tried': (security, why) => [
    `The trade in ${security} could not be tried against the limits: ${why}`,
    `${security} 的交易无法进行投资限制试算：${why}`,
  ],
  'trade-in-doubt': (_, sentence) => [sentence, sentence],
  'trade-noted': (_, sentence) => [sentence, sentence],
  'limits-by-hand': (limits) => [
    `These limits are for a person to check: ${limits}.`,
    `以下投资限制须人工核查：${limits}。`,
  ],
  'correction-due': (_, dealtOn, by) => [
    `The trade has been in effect since ${dealtOn}, so it settles, and the manager must correct it${by && ` by ${by}`}.`,
    `交易已于 ${dealtOn} 生效，照常交收，管理人须${by && `于 ${by} 前`}纠正。`,
  ],
  'paid-first': (refs, date) => [
    `The payment, ${refs}, was made on ${date}, before this instruction was accepted.`,
    `付款 ${refs} 已于 ${date} 划出，早于本指令被接受的时间。`,
  ],
  'likely-repeat': (original, amount, date) => [
    `It looks like a repeat of instruction ${original}, which is for ${amount} on ${date}.`,
    `疑似与指令 ${original} 重复（金额 ${amount}，支付日 ${date}）。`,
  ],
  'ref-shared': (ref, others) => [
    `It shares the reference ${ref} with ${others}, so that payment must cover them all.`,
    `与 ${others} 共用付款流水号 ${ref}，该笔付款应为各指令金额之和。`,
  ],
  'ref-used': (ref, others) => [
    `The reference ${ref} was used for ${others}, on another day or account. Check that this one is really paid.`,
    `付款流水号 ${ref} 已在其他日期或账户用于 ${others}，请核实本指令是否确已划款。`,
  ],
  'by-hand': (name, reason) => [`${name}: ${reason}`, `${name}：${reason}`],
};

export const explainFinding = (
  { code, subject, value = '', valueZh = value, bound = '', doubt }: Facts,
  language: Language,
): string =>
  pick(FINDINGS[code](subject, pick([value, valueZh], language), bound + doubtNote(doubt, language)), language);

export function explainPayment(account: string, payment: UnmatchedPayment, language: Language): string {
  const { fault, ref, amount, date } = payment;
  const purpose = word(payment.purpose, language);
  const unpaid: Pair = [
    `Instruction ${ref}, ${purpose} of ${amount} on account ${account}, was due on ${date} and is not in the custodian's book.`,
    `指令 ${ref}（账户 ${account}，${purpose}，金额 ${amount}）应于 ${date} 执行，托管人账簿中尚无对应流水。`,
  ];
  const uninstructed: Pair = [
    `Payment ${ref}, ${purpose} of ${amount} on account ${account}, was made on ${date} with no instruction.`,
    `付款 ${ref}（账户 ${account}，${purpose}，金额 ${amount}）于 ${date} 划出，没有对应指令。`,
  ];
  return pick(fault === 'unpaid' ? unpaid : uninstructed, language);
}
