import { CHART } from '../books/chart';
import type { Side } from '../primitives';
import type { CauseFacts, EntryLine, Possibility, TableCause } from '../reports/causes';
import { grouped, type Language, type Pair, pick, word } from '../words';

// The console bundles this file, so it imports no value from a contract that holds schemas.
const otherSide = (side: Side): Side => (side === 'manager' ? 'custodian' : 'manager');

export const CAUSE_NAMES: Record<TableCause, Pair> = {
  price: ['Price', '估值价格'],
  'fx-rate': ['Exchange rate', '汇率'],
  trade: ['Trade', '交易'],
  'corporate-action': ['Corporate action', '公司行动'],
  cost: ['Cost', '成本'],
  'fee-accrual': ['Fee accrual', '费用计提'],
  'interest-accrual': ['Interest accrual', '利息计提'],
  tax: ['Tax', '税费'],
  units: ['Units', '份额'],
  payment: ['Payment', '款项收付'],
  transfer: ['Transfer', '资金划转'],
  cash: ['Cash', '资金余额'],
  'stated-figure': ['Published figure', '披露指标'],
  other: ['Other', '其他'],
};

/** The `class` of the figures of a whole fund. */
export const WHOLE_FUND = 'fund';

/** A name that the standard chart gave is shown in the reader's language. A table's own name is shown as it is. */
export const accountName = (name: string, language: Language): string =>
  name.replace(/^[^-]+/, (top) => STANDARD.get(top)?.[language] ?? top);
const STANDARD = new Map([...CHART.values()].map((names) => [names.zh, names]));

/** A root's cause, as an accountant would write it. */
export function explainCause(facts: CauseFacts, language: Language): string {
  const clauses = facts.either.map((each) => pick(clauseOf(each, language), language));
  const whole = clauses.join(pick(['; or ', '；或'], language));
  const sentence = pick([`${whole.replace(/^the /, 'The ')}.`, `${whole}。`], language);
  return [sentence, ...footnotesOf(facts).map((note) => pick(note, language))].join(pick([' ', ''], language));
}

function footnotesOf({
  tax,
  income,
  estimated,
  equalisationEstimated,
  rivals,
  mayBeIn,
  elsewhere,
}: CauseFacts): Pair[] {
  const size = (figure: string) => grouped(figure.replace('-', ''));
  const notes: Pair[] = [];
  if (tax) notes.push([`VAT and surcharges of ${size(tax)} follow from it.`, `增值税及附加随之相差 ${size(tax)}。`]);
  if (income)
    notes.push([`The holders' income differs by ${size(income)} as a result.`, `持有人收益随之相差 ${size(income)}。`]);
  if (estimated)
    notes.push([
      'It shares an account with other causes, so its part of their sum is an estimate.',
      '该科目还涉及其他差异，合计数准确，各自金额为估算。',
    ]);
  if (equalisationEstimated)
    notes.push([
      "The equalisation is an estimate: check the registrar's confirmation for any fee that stays in the fund, which is other income.",
      '损益平准金为估算：如有归入基金资产的赎回费，应计入其他收入，请以登记机构的确认数据为准。',
    ]);
  if (elsewhere)
    notes.push([
      `Other causes account for a further ${size(elsewhere)} in this account.`,
      `该科目另有 ${size(elsewhere)} 的差异由其他原因造成。`,
    ]);
  if (mayBeIn)
    notes.push([
      `It may instead have been settled through ${mayBeIn}, where another difference could hide it.`,
      `也可能已通过${mayBeIn}收付，但该账户另有差异，无法核实。`,
    ]);
  if (rivals)
    notes.push([
      `It could belong with the differences in ${rivals.join(', ')}, but more than one pairing fits, so none was made.`,
      `可能与${rivals.join('、')}的差异有关，但不止一种组合相符，故未作关联。`,
    ]);
  return notes;
}

function clauseOf(item: Possibility, language: Language): Pair {
  const [side, other] = [word(item.side, language), word(otherSide(item.side), language)];
  const [subject, counterpart] = [accountName(item.subject, language), accountName(item.counterpart ?? '', language)];
  const shown = (field: keyof Possibility) => (item[field] === undefined ? '' : grouped(String(item[field])));
  const [quantity, price, amount] = [shown('quantity'), shown('price'), shown('amount')];
  const [ours, theirs] = [shown(item.side), shown(otherSide(item.side))];
  const given = (figure: unknown, text: string) => (figure ? text : '');
  const details = detailsOf(item, counterpart, language);
  const lacked = (en: string, zh: string): Pair => [
    `the ${side} has ${en} that the ${other} lacks${details}`,
    `${side}有一笔${zh}，${other}未入账${details}`,
  ];
  const dealt = (en: string, zh: string, unit: Pair = ['', ''], net: Pair = ['', '']) =>
    lacked(
      `${en} of ${quantity} ${unit[0]}${subject}${given(price, ` at about ${price}${net[0]}`)}`,
      `${zh} ${subject} ${quantity}${unit[1]}${given(price, `（价格约 ${price}${net[1]}）`)}`,
    );
  const ofClass: Pair = item.subject === WHOLE_FUND ? ['', ''] : [` of class ${subject}`, ` ${subject} 类`];
  const units = (en: string, zh: string) =>
    lacked(
      `${en} of ${quantity} units${ofClass[0]} for ${amount}`,
      `${ofClass[1]}${zh} ${quantity} 份（金额 ${amount}）`,
    );
  const against: Pair = [`${ours} against ${theirs}`, `${side} ${ours}，${other} ${theirs}`];
  const done = (en: string, zh: string): Pair => [
    `the ${side} has ${en}, and the ${other} has not${details}`,
    `${side}已${zh}，${other}未入账${details}`,
  ];
  switch (item.event) {
    case 'purchase':
      return dealt('a purchase', '买入');
    case 'sale':
      return dealt('a sale', '卖出', undefined, [
        ', net of any fees settled with the trade,',
        '，已扣除随交易交收的费用',
      ]);
    case 'contracts-bought':
      return dealt('a purchase', '买入', [item.quantity === '1' ? 'contract of ' : 'contracts of ', ' 手']);
    case 'contracts-sold':
      return dealt('a sale', '卖出', [item.quantity === '1' ? 'contract of ' : 'contracts of ', ' 手']);
    case 'maturity':
      return lacked(`the repayment of ${quantity} ${subject} at maturity`, `${subject}到期兑付 ${quantity} 张`);
    case 'bonus':
      return [
        `the ${side} has ${quantity} more ${subject} than the ${other} at the same cost, as after a bonus issue or a split${given(price, ` of ${price} for every 10`)}`,
        `${side}的${subject}比${other}多 ${quantity} 而成本相同，应为送股、转增或拆分${given(price, `（每 10 股增加 ${price} 股）`)}`,
      ];
    case 'dividend':
      return lacked(
        `a dividend of ${amount} receivable${given(counterpart, ` on ${counterpart}`)}${given(price, ` (${price} a share)`)}`,
        `${counterpart}应收股利 ${amount}${given(price, `（每股 ${price}）`)}`,
      );
    case 'subscription':
      return units('a subscription', '申购');
    case 'redemption':
      return units('a redemption', '赎回');
    case 'reinvestment':
      return units('a reinvestment', '收益结转');
    case 'conversion':
      return lacked(
        `a conversion of ${quantity} units of class ${subject} into class ${counterpart}`,
        `份额转换，${subject} 类 ${quantity} 份转为 ${counterpart} 类`,
      );
    case 'paid':
      return done(`paid ${amount} of ${subject} from ${counterpart}`, `从${counterpart}支付${subject} ${amount}`);
    case 'received':
      return done(`received ${amount} of ${subject} into ${counterpart}`, `收到${subject} ${amount}（${counterpart}）`);
    case 'placed':
      return done(
        `placed ${amount} in ${subject} from ${counterpart}`,
        `从${counterpart}划出 ${amount} 投放${subject}`,
      );
    case 'borrowed':
      return done(
        `borrowed ${amount} on ${subject} into ${counterpart}`,
        `通过${subject}融入 ${amount}（${counterpart}）`,
      );
    case 'repaid':
      return done(`booked the repayment of ${amount} of ${subject}`, `将${subject} ${amount} 到期结清`);
    case 'transfer':
      return done(`moved ${amount} from ${subject} to ${counterpart}`, `从${subject}划转 ${amount} 至${counterpart}`);
    case 'price':
      return [
        `the ${side} values ${subject} at ${ours} and the ${other} at ${theirs}, a difference of ${amount}${given(quantity, ` on ${quantity} held`)}`,
        `${subject}估值不一致：${against[1]}，${given(quantity, `持仓 ${quantity}，`)}市值相差 ${amount}`,
      ];
    case 'shadow-price':
      return [
        `the ${side}'s shadow price puts ${subject} at ${ours} and the ${other}'s at ${theirs}, which leaves net assets at cost alone`,
        `${subject}影子定价不一致：${against[1]}，不影响摊余成本法净值`,
      ];
    case 'exchange-rate':
      return [
        `the ${side} converts ${subject} at ${ours ? `about ${ours} and the ${other} at ${theirs}` : `a rate ${price}% above the ${other}'s`}, which makes a difference of ${amount} over ${quantity} ${item.quantity === '1' ? 'holding or balance' : 'holdings and balances'}`,
        `${subject} 汇率不一致：${ours ? `${side}约 ${ours}，${other}约 ${theirs}` : `${side}比${other}高 ${price}%`}，涉及 ${quantity} 项持仓及余额，合计相差 ${amount}`,
      ];
    case 'cost':
      return [
        `the ${side} carries ${subject} at a cost ${amount} above the ${other}'s (${against[0]}), for the same quantity`,
        `${subject}数量一致，${side}的成本比${other}高 ${amount}（${against[1]}）`,
      ];
    case 'trade-amount':
      return [
        `the ${side} has booked a trade in ${subject} at ${amount} more than the ${other}, for the same quantity${details}`,
        `${subject}的一笔交易数量一致，${side}的入账金额比${other}多 ${amount}${details}`,
      ];
    case 'accrual':
      return [
        `the ${side} has accrued ${amount} more than the ${other} in ${subject} (${against[0]})`,
        `${subject}：${side}比${other}多计提 ${amount}（${against[1]}）`,
      ];
    case 'balance':
      return [
        `the ${side} has ${amount} more than the ${other} in ${subject}${given(ours, ` (${against[0]})`)}, and no other difference is known to go with it`,
        `${subject}：${side}比${other}多 ${amount}${given(ours, `（${against[1]}）`)}，未能确定与之对应的其他差异`,
      ];
    case 'other-security':
      return [
        `the ${side} holds ${subject} where the ${other} holds ${counterpart}, at the same cost of ${amount}`,
        `${side}持有${subject}，${other}持有${counterpart}，成本同为 ${amount}`,
      ];
    case 'other-account':
      return [
        `the ${side} has ${amount} in ${subject} that the ${other} has in ${counterpart}`,
        `${amount} ${side}记在${subject}，${other}记在${counterpart}`,
      ];
    case 'sub-accounts':
      return [
        `the two tables divide ${subject} into sub-accounts that cannot be paired, with totals of ${ours} at the ${side} and ${theirs} at the ${other}`,
        `双方${subject}的明细科目无法对应，合计${against[1]}`,
      ];
    case 'holding':
      return [
        `the ${side} holds ${quantity} more ${subject} than the ${other} (${against[0]}), and no difference in cash or in what is owed bears out a trade`,
        `${side}的${subject}比${other}多 ${quantity}（${against[1]}），但资金及清算款的差异不足以印证为一笔交易`,
      ];
    case 'class-allocation':
      return [
        `the allocation between classes differs by ${amount}: the ${side} has that much more in class ${subject} than the ${other}, and less in class ${counterpart}`,
        `类别间分摊相差 ${amount}：${side}的 ${subject} 类资产净值比${other}多，${counterpart} 类相应少`,
      ];
    case 'units':
      return [
        `the ${side} has ${quantity} more units${ofClass[0]} than the ${other}, and no difference in cash or in what is owed bears out a subscription or a redemption`,
        `${side}的${ofClass[1]}份额比${other}多 ${quantity} 份，但资金及应收应付款的差异不足以印证为申购或赎回`,
      ];
  }
}

/** The interest, the fees and the state of the cash, in brackets. */
function detailsOf({ interest, fees, retained, settled }: Possibility, account: string, language: Language): string {
  const parts: Pair[] = [];
  if (interest) parts.push([`interest ${grouped(interest)}`, `利息 ${grouped(interest)}`]);
  if (fees) parts.push([`fees ${grouped(fees)}`, `费用 ${grouped(fees)}`]);
  if (retained)
    parts.push([`a fee of ${grouped(retained)} that stays in the fund`, `归入基金资产的赎回费 ${grouped(retained)}`]);
  if (settled !== undefined)
    parts.push(
      settled ? [`settled through ${account}`, `已通过${account}交收`] : [`still owed in ${account}`, `挂账${account}`],
    );
  const text = parts.map((part) => pick(part, language)).join(pick([', ', '，'], language));
  return text && pick([` (${text})`, `（${text}）`], language);
}

/** One line of a correcting entry, as a voucher has it: `Dr 1102.01 北辰精工 (cost) 1,000.00, quantity +100`. */
export function explainEntryLine(line: EntryLine, language: Language): string {
  const direction = pick(line.credit === undefined ? ['Dr', '借'] : ['Cr', '贷'], language);
  const moved = (['quantity', 'units'] as const).flatMap((field) => {
    const figure = line[field];
    return figure ? `${word(field, language)} ${figure.startsWith('-') ? '' : '+'}${grouped(figure)}` : [];
  });
  const posting = `${direction} ${line.account} ${entryName(line, language)}`;
  return [`${posting} ${grouped(line.debit ?? line.credit ?? '')}`, ...moved].join(pick([', ', '，'], language));
}

/** The name of the account that a line of an entry posts to. */
export function entryName(line: EntryLine, language: Language): string {
  const part =
    line.part && pick(line.part === 'cost' ? [' (cost)', '（成本）'] : [' (gain)', '（估值增值）'], language);
  const owner = line.class && line.class !== WHOLE_FUND ? ` ${line.class}` : '';
  return `${accountName(line.name, language)}${owner}${part ?? ''}`;
}
