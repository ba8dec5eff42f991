import type { ClassValue } from '../../../../contracts/books/closed-day';
import { percent } from '../../text/figures';
import { t } from '../../text/language';
import type { Column } from '../../ui/table';
import { Figure } from '../../ui/values';

/** The figures that a money fund's valuation table publishes for these classes. */
export function statedColumns(classes: readonly ClassValue[]): (Column<ClassValue> | false)[] {
  const has = (field: keyof ClassValue) => classes.some((value) => value[field]);
  return [
    has('incomePer10k') && [
      t('Income for 10,000 units', '每万份收益'),
      ({ incomePer10k }) => <Figure value={incomePer10k} />,
      'figure',
    ],
    has('sevenDayYield') && [
      t('Seven-day yield', '七日年化收益率'),
      ({ sevenDayYield }) => sevenDayYield && percent(sevenDayYield),
      'figure',
    ],
    has('deviation') && [
      t('Shadow price deviation', '影子定价偏离度'),
      ({ deviation }) => deviation && percent(deviation),
      'figure',
    ],
  ];
}
