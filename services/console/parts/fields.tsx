import { figureOfField } from '../../../contracts/reports/stated-figures';
import { FIGURE_NAMES, shownFigure } from '../../../contracts/wording/stated-figures';
import { sourceWord, word } from '../../../contracts/words';
import { FIGURES } from '../text/explain';
import { labels, language, t, term } from '../text/language';
import { Figure, None } from '../ui/values';

const WORDS = ['side', 'kind', 'purpose', 'instrument', 'via', 'type'];

const named = labels({
  id: ['Id', '事件编号'],
  event: ['Source event', '来源事件'],
  type: ['Type', '类型'],
  fund: ['Fund', '基金'],
  ref: ['Reference', '业务编号'],
  orderRef: ['Order', '委托编号'],
  tradeRefs: ['Trades', '交易编号'],
  price: ['Price', '价格'],
  prices: ['Prices', '价格'],
  rates: ['Rates', '汇率'],
  quote: ['Quoted in', '标价币种'],
  derived: ['Worked out from reference data', '按基础信息计算'],
  code: ['Ledger account', '会计科目'],
  replaces: ['Replaces', '替换事件'],
  target: ['Cancels', '撤销事件'],
});

export function fieldLabel(field: string): string {
  const stated = figureOfField(field);
  if (stated) return [t(...FIGURE_NAMES[stated.figure]), stated.class].join(' ').trim();
  return named.has(field) ? named(field) : term(field);
}

/** A difference in a table's sub-account is named by its code and name. */
export const holdsFigure = (field: string): boolean => FIGURES.includes(field) || /^\d\S* /.test(field);

export function FieldValue({ field, value }: { field: string; value: unknown }) {
  if (value === undefined || value === null) return <None />;
  if (field === 'source') return sourceWord(String(value), language());
  if (value === true) return t('Yes', '是');
  if (field === 'derived' && Array.isArray(value)) return value.map(term).join(', ');
  if (field === 'type' && word(String(value), 'en') === value) return String(value);
  if (typeof value !== 'string') return <code>{JSON.stringify(value, null, 1)}</code>;
  const stated = figureOfField(field);
  if (stated) return shownFigure(stated.figure, value);
  return holdsFigure(field) ? <Figure value={value} /> : WORDS.includes(field) ? term(value) : value;
}
