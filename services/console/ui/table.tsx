import { type ComponentProps, type ReactNode, useState } from 'react';
import type { Pages } from '../api/queries';
import { t } from '../text/language';
import { Empty, Loaded } from './states';

/** `figure` is aligned right, `tight` does not wrap, and `wide` takes the room that is left. */
export type Column<T> = [
  head: ReactNode,
  cell: (row: T, index: number) => ReactNode,
  kind?: 'figure' | 'tight' | 'wide',
];

interface TableProps<T> {
  columns: (Column<T> | false)[];
  empty?: ReactNode;
  /** Needed where rows hold state and can move. */
  keyOf?: (row: T) => string | number;
  rowProps?: (row: T) => ComponentProps<'tr'>;
}

export function Table<T>({ rows, columns, empty, keyOf, rowProps }: TableProps<T> & { rows: readonly T[] }) {
  if (rows.length === 0) return <Empty>{empty ?? t('None.', '无。')}</Empty>;
  const shown = columns.filter((column) => column !== false).map((column, place) => ({ column, place }));
  return (
    <div className="scrolls">
      <table>
        <thead>
          <tr>
            {shown.map(({ column: [head, , kind], place }) => (
              <th key={place} scope="col" className={kind}>
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf?.(row) ?? index} {...rowProps?.(row)}>
              {shown.map(({ column: [, cell, kind], place }) => (
                <td key={place} className={kind}>
                  {cell(row, index)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Pager({ number, back, forward }: Omit<Pages<unknown>, 'query'>) {
  if (!back && !forward) return null;
  return (
    <div className="pager">
      <button type="button" disabled={!back} onClick={back}>
        {t('Previous', '上一页')}
      </button>
      <span>{t(`Page ${number}`, `第 ${number} 页`)}</span>
      <button type="button" disabled={!forward} onClick={forward}>
        {t('Next', '下一页')}
      </button>
    </div>
  );
}

export const Paged = <T,>({ pages, children }: { pages: Pages<T>; children: (items: T[]) => ReactNode }) => (
  <>
    <Loaded query={pages.query}>{({ items }) => children(items)}</Loaded>
    <Pager {...pages} />
  </>
);

export const PagedTable = <T,>({ pages, ...table }: TableProps<T> & { pages: Pages<T> }) => (
  <Paged pages={pages}>{(items) => <Table rows={items} {...table} />}</Paged>
);

/** Pages through a list that came whole, as part of one report. */
export function PagedList<T>(props: { items: readonly T[]; size?: number; children: (items: T[]) => ReactNode }) {
  const { items, size = 50, children } = props;
  const [wanted, setPage] = useState(1);
  const last = Math.max(1, Math.ceil(items.length / size));
  const number = Math.min(wanted, last);
  return (
    <>
      {children(items.slice((number - 1) * size, number * size))}
      <Pager
        number={number}
        back={number > 1 ? () => setPage(number - 1) : undefined}
        forward={number < last ? () => setPage(number + 1) : undefined}
      />
    </>
  );
}

export const LongTable = <T,>({ rows, size, ...table }: TableProps<T> & { rows: readonly T[]; size?: number }) => (
  <PagedList items={rows} size={size}>
    {(items) => <Table rows={items} {...table} />}
  </PagedList>
);
