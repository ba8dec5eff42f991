import type { ClassValue } from '../../../../contracts/books/closed-day';
import { CLASS_FIGURES } from '../../../../contracts/reports/stated-figures';
import { FIGURE_NAMES, shownFigure } from '../../../../contracts/wording/stated-figures';
import { percent } from '../../text/figures';
import { t, term } from '../../text/language';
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

/** The custodian's value of each figure that it disputed. */
export const disputedColumns = (custodian: readonly ClassValue[] = []): Column<ClassValue>[] =>
  CLASS_FIGURES.filter((figure) => custodian.some((value) => value[figure])).map((figure) => [
    <>
      <small>{t(...FIGURE_NAMES[figure])}</small>
      {term('custodian')}
    </>,
    (item) => {
      const value = custodian.find((other) => other.class === item.class)?.[figure];
      return value && shownFigure(figure, value);
    },
    'figure',
  ]);
