import { Link } from 'react-router';
import type { Side } from '../../../contracts/primitives';
import type { Break } from '../../../contracts/reports/report';
import { sourceWord, word } from '../../../contracts/words';
import { eventPage, SIDES } from '../api/paths';
import { FIGURES } from '../text/explain';
import { labels, language, t, term } from '../text/language';
import { type Column, Table } from '../ui/table';
import { Figure, Gap, None } from '../ui/values';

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
export const fieldLabel = (field: string) => (named.has(field) ? named(field) : term(field));

export function FieldValue({ field, value }: { field: string; value: unknown }) {
  if (value === undefined || value === null) return <None />;
  if (field === 'source') return sourceWord(String(value), language());
  if (value === true) return t('Yes', '是');
  if (field === 'derived' && Array.isArray(value)) return value.map(term).join(', ');
  if (field === 'type' && word(String(value), 'en') === value) return String(value);
  if (typeof value !== 'string') return <code>{JSON.stringify(value, null, 1)}</code>;
  return FIGURES.includes(field) ? <Figure value={value} /> : WORDS.includes(field) ? term(value) : value;
}

/** Both sides field by field: a column for each record, or for each book where it is a balance that differs. */
export function Sides({ fund, records, differences }: { fund: string } & Pick<Break, 'records' | 'differences'>) {
  const differing = new Map(differences.map((each) => [each.field, each]));
  const all = SIDES.flatMap((side) => records?.[side] ?? []);
  const fields = [...new Set([...all.flatMap((record) => Object.keys(record)), ...differing.keys()])].filter(
    (field) => field !== 'market',
  );
  const columnsOf = (side: Side): Column<string>[] => {
    const own = records?.[side] ?? [];
    const total = (field: string) => <FieldValue field={field} value={differing.get(field)?.[side]} />;
    if (own.length === 0) return [[term(side), total, 'figure']];
    return own.map((record, index) => [
      own.length > 1 ? `${term(side)} ${index + 1}` : term(side),
      (field) => {
        if (field === 'event')
          return (
            <Link to={eventPage(fund, side, record.event, 'market' in record && record.market)}>{record.event}</Link>
          );
        return field in record ? <FieldValue field={field} value={Reflect.get(record, field)} /> : total(field);
      },
      'figure',
    ]);
  };
  const gap = (field: string) => {
    const difference = differing.get(field);
    return difference && (FIGURES.includes(field) ? <Gap {...difference} /> : <mark>≠</mark>);
  };
  return (
    <Table
      rows={fields}
      rowProps={(field) => ({ className: differing.has(field) ? 'differs' : undefined })}
      columns={[
        [t('Field', '字段'), fieldLabel],
        ...SIDES.flatMap(columnsOf),
        [t('Difference', '差额'), gap, 'figure'],
      ]}
    />
  );
}
