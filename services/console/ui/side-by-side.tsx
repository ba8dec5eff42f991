import { SIDES } from '../api/paths';
import { t, term } from '../text/language';
import type { Column } from './table';
import { Figure, Gap } from './values';

/** The manager's figure, the custodian's, and the difference. */
export const sideBySide = <T,>(name: string, pair: (row: T) => (string | undefined)[]): Column<T>[] => [
  ...SIDES.map(
    (side, index): Column<T> => [
      <>
        <small>{name}</small>
        {term(side)}
      </>,
      (row) => <Figure value={pair(row)[index]} />,
      'figure',
    ],
  ),
  [t('Difference', '差额'), (row) => <Gap manager={pair(row)[0]} custodian={pair(row)[1]} />, 'figure'],
];
