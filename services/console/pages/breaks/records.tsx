import { Link } from 'react-router';
import { isMarketWide, taggedRecordsIn } from '../../../../contracts/books/record-areas';
import type { Side } from '../../../../contracts/primitives';
import type { Break } from '../../../../contracts/reports/report';
import { eventPage, SIDES } from '../../api/paths';
import { FieldValue, fieldLabel, holdsFigure } from '../../parts/fields';
import { t, term } from '../../text/language';
import { type Column, Table } from '../../ui/table';
import { Gap } from '../../ui/values';

/** Both sides field by field: a column for each record, or for each book where it is a balance that differs. */
export function Sides({
  fund,
  area,
  records,
  differences,
}: { fund: string } & Pick<Break, 'area' | 'records' | 'differences'>) {
  const differing = new Map(differences.map((each) => [each.field, each]));
  const all = SIDES.flatMap((side) => records?.[side] ?? []);
  const fields = [...new Set([...all.flatMap((record) => Object.keys(record)), ...differing.keys()])].filter(
    (field) => field !== 'market',
  );
  const columnsOf = (side: Side): Column<string>[] => {
    const own = taggedRecordsIn({ area, records }, side);
    const total = (field: string) => <FieldValue field={field} value={differing.get(field)?.[side]} />;
    if (own.length === 0) return [[term(side), total, 'figure']];
    return own.map((each, index) => [
      own.length > 1 ? `${term(side)} ${index + 1}` : term(side),
      (field) => {
        const { record } = each;
        if (field === 'event')
          return <Link to={eventPage(fund, side, record.event, isMarketWide(each))}>{record.event}</Link>;
        return field in record ? <FieldValue field={field} value={Reflect.get(record, field)} /> : total(field);
      },
      'figure',
    ]);
  };
  const gap = (field: string) => {
    const difference = differing.get(field);
    return difference && (holdsFigure(field) ? <Gap {...difference} /> : <mark>≠</mark>);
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
