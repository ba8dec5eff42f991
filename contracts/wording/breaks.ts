import { CHART } from '../books/chart';
import { type TaggedRecord, taggedRecordsIn } from '../books/record-areas';
import type { Area, Break, Difference, EvidenceVerdict } from '../reports/report';
import { figureOfBreak, isProofBreak } from '../reports/stated-figures';
import { type Language, type Pair, pick, word } from '../words';
import { accountName, explainCause, WHOLE_FUND } from './causes';
import { explainPayment } from './instructions';
import { explainFigureBreak, FIGURE_NAMES } from './stated-figures';

/** The words that go before a break's key. */
export const SUBJECTS: Record<Area, Pair> = {
  trade: ['Trade in', '交易'],
  'cash-movement': ['Cash movement on account', '资金流水，账户'],
  units: ['Registrar confirmation for class', '登记确认，类别'],
  'corporate-action': ['Corporate action on', '公司行动'],
  expense: ['Expense', '费用'],
  distribution: ['Distribution of class', '收益分配，类别'],
  'side-pocket': ['Side pocket', '侧袋账户'],
  instrument: ['Reference data of', '证券基础信息'],
  'fx-rate': ['Exchange rate of', '汇率'],
  position: ['Position in', '持仓'],
  'cash-balance': ['Balance of cash account', '资金余额，账户'],
  account: ['Ledger account', '会计科目'],
  instruction: ['Payment from account', '划款，账户'],
  nav: ['NAV of class', '净值，类别'],
};

/** What a break is in: its key, with the name beside the code. */
export function breakSubject(item: Pick<Break, 'area' | 'key' | 'name' | 'differences'>, language: Language): string {
  const { area, key } = item;
  const figure = figureOfBreak(item);
  if (figure) return pick(FIGURE_NAMES[figure], language);
  if (isProofBreak(item)) return pick(['doubt about a file', '文件存疑'], language);
  if (area === 'nav' && key === WHOLE_FUND) return pick(['whole fund', '基金整体'], language);
  return item.name && item.name !== key ? `${key} ${accountName(item.name, language)}` : key;
}

const PLURAL_FIELDS = ['fees', 'units', 'netAssets', 'tags'];
/** Fields whose values are codes, which are shown as words. */
const TRANSLATED_FIELDS = ['side', 'kind', 'purpose', 'instrument', 'via', 'type', 'definition', 'optionType'];

export const shownValue = (field: string, value: string | null, language: Language): string =>
  value === null ? pick(['none', '无'], language) : TRANSLATED_FIELDS.includes(field) ? word(value, language) : value;

export function explainDifference({ field, manager, custodian }: Difference, language: Language): string {
  const shown = (value: string | null) => shownValue(field, value, language);
  const [name, left, right] = [word(field, language), shown(manager), shown(custodian)];
  return pick(
    [
      `${name} ${PLURAL_FIELDS.includes(field) ? 'are' : 'is'} ${left} at the manager and ${right} at the custodian`,
      `${name}管理人为 ${left}，托管人为 ${right}`,
    ],
    language,
  );
}

export const explainRecord = (item: TaggedRecord, language: Language): string =>
  pick(recordWording(item, language), language);

function recordWording({ area, record }: TaggedRecord, language: Language): Pair {
  const { ref, date } = record;
  const notice = (kind: string, fields: Record<string, string | undefined>): Pair => {
    const what = word(kind, language);
    const figures = Object.entries(fields).flatMap(([field, value]) =>
      value === undefined ? [] : `${word(field, language)} ${value}`,
    );
    return [`${ref}, ${what} on ${date} (${figures.join(', ')})`, `${ref}，${date} ${what}（${figures.join('，')}）`];
  };
  switch (area) {
    case 'trade': {
      const { quantity, gross, fees } = record;
      const side = word(record.side, language);
      return [
        `${ref}, a ${side} of ${quantity} for ${gross} with fees of ${fees} on ${date}`,
        `${ref}，${date} ${side} ${quantity}，成交金额 ${gross}，费用 ${fees}`,
      ];
    }
    case 'cash-movement': {
      const purpose = word(record.purpose, language);
      return [`${ref}, ${purpose} of ${record.amount} on ${date}`, `${ref}，${date} ${purpose} ${record.amount}`];
    }
    case 'units': {
      const { units, amount } = record;
      const kind = word(record.kind, language);
      return [
        `${ref}, a ${kind} of ${units} units for ${amount} on ${date}`,
        `${ref}，${date} ${kind} ${units} 份，金额 ${amount}`,
      ];
    }
    case 'corporate-action':
      return notice(record.kind, { security: record.security, perShare: record.perShare });
    case 'expense':
      return notice(record.kind, { amount: record.amount });
    case 'distribution':
      return notice(record.type, { perUnit: record.perUnit, amount: record.amount });
    case 'side-pocket':
      return notice(record.type, { security: record.security, amount: record.amount });
  }
}

const SOURCES: Record<EvidenceVerdict['source'], Pair> = {
  bank: ["The bank's statement", '银行对账单'],
  depository: ["The depository's statement", '登记结算机构对账单'],
  broker: ["The broker's statement", '券商交割单'],
  count: ['The physical count', '实物盘点'],
};

function explainVerdict({ source, supports, stated }: EvidenceVerdict, language: Language): string {
  const values = stated.map(
    ({ field, value }) => `${word(field, language)} ${value ?? pick(['none', '无'], language)}`,
  );
  const [name, side] = [pick(SOURCES[source], language), word(supports, language)];
  const shows: Pair = values.length > 0 ? [` shows ${values.join(', ')}, and`, `显示${values.join('、')}，`] : ['', ''];
  const verdict: Pair = supports === 'neither' ? ['neither book', '与双方账簿均不符'] : [`the ${side}`, `支持${side}`];
  return pick([` ${name}${shows[0]} supports ${verdict[0]}.`, `${name}${shows[1]}${verdict[1]}。`], language);
}

/** What differs, with both sides' values, and what any evidence says of it. */
export const explainBreak = (item: Omit<Break, 'summary'>, language: Language): string =>
  [
    item.facts ? explainCause(item.facts, language) : explainDisagreement(item, language),
    ...(item.remarks ?? []).map(({ en, zh }) => pick([` ${en}`, zh], language)),
    ...(item.evidence ?? []).map((each) => explainVerdict(each, language)),
  ].join('');

function explainDisagreement(item: Omit<Break, 'summary'>, language: Language): string {
  const { area, key, records, differences } = item;
  if (item.payment) return explainPayment(key, item.payment, language);
  if (isProofBreak(item))
    return pick(['No figure differs, but that proves nothing:', '各项数字均无差异，但不能据此认定一致：'], language);
  const figure = figureOfBreak(item);
  if (figure) return explainFigureBreak(figure, item, language);
  const join = (parts: string[]) => parts.join(pick(['; ', '；'], language));
  const name = area === 'account' ? CHART.get(key)?.[language] : item.name;
  const shownKey = area === 'nav' && key === WHOLE_FUND ? pick([key, '基金整体'], language) : key;
  const subject = `${pick(SUBJECTS[area], language)} ${shownKey}${name && name !== key ? ` ${name}` : ''}`;
  const onlySide = (['manager', 'custodian'] as const).find(
    (side) => records?.[side].length && !records[side === 'manager' ? 'custodian' : 'manager'].length,
  );
  if (onlySide) {
    const side = word(onlySide, language);
    const what = join(taggedRecordsIn(item, onlySide).map((each) => explainRecord(each, language)));
    return pick([`${subject}: only the ${side} has ${what}.`, `${subject}：仅${side}有记录 ${what}。`], language);
  }
  const detail = join(differences.map((difference) => explainDifference(difference, language)));
  if (!detail && item.evidence)
    return pick(
      [`${subject}: a statement does not open where the last one closed.`, `${subject}：对账单期初与上期期末不衔接。`],
      language,
    );
  const hint = item.suggested ? pick([' The pairing is a suggestion.', '此配对仅为建议。'], language) : '';
  return pick([`${subject}: ${detail}.${hint}`, `${subject}：${detail}。${hint}`], language);
}
