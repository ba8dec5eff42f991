import { useState } from 'react';
import { Link } from 'react-router';
import type { TrialBalance, ValuedPosition } from '../../../../contracts/books/book-views';
import type { BothSides } from '../../../../contracts/primitives';
import { accountPage, bookDayApi, type DayKey, SIDES } from '../../api/paths';
import { useAll, useGet } from '../../api/queries';
import { isZero, minus } from '../../text/figures';
import { t, term } from '../../text/language';
import { Check } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { sideBySide } from '../../ui/side-by-side';
import { BothLoaded } from '../../ui/states';
import { type Column, LongTable } from '../../ui/table';
import { Price } from './positions';

export type BookDay = { day: DayKey; versions?: BothSides<number> };
export type Paired<T> = { key: string; both: (T | undefined)[] };

export function paired<T>(lists: T[][], keyOf: (item: T) => string): Paired<T>[] {
  const maps = lists.map((list) => new Map(list.map((item) => [keyOf(item), item])));
  return [...new Set(lists.flat().map(keyOf))].sort().map((key) => ({ key, both: maps.map((map) => map.get(key)) }));
}

export const balances = ({ both }: Paired<{ debit: string; credit: string }>) =>
  both.map((item) => item && minus(item.debit, item.credit));
const differ = ([manager = '0', custodian = '0']: (string | undefined)[]) => !isZero(minus(manager, custodian));
const FIELDS = ['quantity', 'cost', 'marketValue', 'interest'] as const;

export const useTrialBalances = ({ day, versions }: BookDay) => ({
  manager: useGet<TrialBalance>(bookDayApi('manager', day, 'trial-balance', versions?.manager)),
  custodian: useGet<TrialBalance>(bookDayApi('custodian', day, 'trial-balance', versions?.custodian)),
});

export function Books({ day, versions }: BookDay) {
  const [only, setOnly] = useState(false);
  const trial = useTrialBalances({ day, versions });
  const manager = useAll<ValuedPosition>(bookDayApi('manager', day, 'positions', versions?.manager));
  const custodian = useAll<ValuedPosition>(bookDayApi('custodian', day, 'positions', versions?.custodian));
  const table = <T,>(rows: T[], differs: (row: T) => boolean, columns: Column<T>[]) => (
    <LongTable
      rows={only ? rows.filter(differs) : rows}
      columns={columns}
      rowProps={(row) => ({ className: differs(row) ? 'differs' : undefined })}
    />
  );
  const figures = (field: (typeof FIELDS)[number]) => (row: Paired<ValuedPosition>) =>
    row.both.map((item) => item?.[field]);
  const closes = SIDES.map(
    (side, index): Column<Paired<ValuedPosition>> => [
      <>
        <small>{term('close')}</small>
        {term(side)}
      </>,
      ({ both }) => <Price day={day} side={side} held={both[index]} />,
      'figure',
    ],
  );
  return (
    <>
      <Panel
        title={t('Ledger accounts', '科目余额')}
        tools={<Check label={t('Only differences', '仅看差异')} checked={only} onChange={() => setOnly(!only)} />}
      >
        <BothLoaded {...trial}>
          {(...both) =>
            table(
              paired(
                both.map(({ accounts }) => accounts),
                ({ code }) => code,
              ),
              (row) => differ(balances(row)),
              [
                [
                  t('Account', '科目'),
                  ({ key, both: [a, b] }) => (
                    <Link to={accountPage(day, key)}>
                      {key} {(a ?? b)?.[t('name', 'nameZh') as 'name']}
                    </Link>
                  ),
                ],
                ...sideBySide(t('Debit less credit', '借方减贷方'), balances),
              ],
            )
          }
        </BothLoaded>
      </Panel>
      <Panel title={t('Positions', '持仓')}>
        <BothLoaded manager={manager} custodian={custodian}>
          {(...both) =>
            table(
              paired(both, ({ security }) => security),
              (row) => FIELDS.some((field) => differ(figures(field)(row))),
              [
                [
                  term('security'),
                  ({ key, both: [a, b] }) => (
                    <>
                      {key}
                      <small>
                        {(a ?? b)?.instrument?.name ?? (a ?? b)?.inTable?.name} {term((a ?? b)?.kind ?? '')}
                      </small>
                    </>
                  ),
                  'tight',
                ],
                ...FIELDS.filter((field) => both.flat().some((held) => held[field])).flatMap((field) =>
                  sideBySide(term(field === 'interest' ? 'accruedInterest' : field), figures(field)),
                ),
                ...closes,
              ],
            )
          }
        </BothLoaded>
      </Panel>
    </>
  );
}
