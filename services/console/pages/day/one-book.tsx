import type { ShownDefinition, Valuation, ValuedPosition } from '../../../../contracts/books/book-views';
import type { Entitlement } from '../../../../contracts/books/closed-day';
import { bookDayApi, dayApi } from '../../api/paths';
import { useAll, useGet } from '../../api/queries';
import { Downloads } from '../../parts/downloads';
import { grouped } from '../../text/figures';
import { t, term } from '../../text/language';
import { SelectFilter, useFilters } from '../../ui/filters';
import { Facts, Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { Table } from '../../ui/table';
import { Figure, Money } from '../../ui/values';
import { CashAndDues, Entitlements, ExchangeRates, ReferenceData, SidePockets } from './book-parts';
import type { BookDay } from './books';
import { Positions } from './positions';
import { statedColumns } from './stated-columns';

const Classes = ({ method, totalAssets, totalLiabilities, netAssets, classes }: Valuation) => (
  <>
    <Facts
      facts={[
        [t('Total assets', '资产总计'), grouped(totalAssets)],
        [t('Total liabilities', '负债合计'), grouped(totalLiabilities)],
        [term('netAssets'), grouped(netAssets)],
        [t('Accounting method', '核算方法'), method],
      ]}
    />
    <Table
      rows={classes}
      columns={[
        [term('class'), (value) => value.class],
        [term('netAssets'), (value) => <Figure value={value.netAssets} />, 'figure'],
        [term('units'), ({ units }) => <Figure value={units} />, 'figure'],
        [term('unitNav'), ({ unitNav, currency }) => <Money amount={unitNav} currency={currency} />, 'figure'],
        [
          t('Cumulative NAV', '累计净值'),
          ({ cumulativeNav, currency }) => <Money amount={cumulativeNav} currency={currency} />,
          'figure',
        ],
        ...statedColumns(classes),
      ]}
    />
  </>
);

/** All of one book's day. A part that the fund has nothing of is left out. */
export function OneBook({ day, versions }: BookDay) {
  const { values, bind } = useFilters('book');
  const side = values.book === 'custodian' ? 'custodian' : 'manager';
  const path = (part: string) => bookDayApi(side, day, part, versions?.[side]);
  const valuation = useGet<Valuation>(path('valuation'));
  const positions = useAll<ValuedPosition>(path('positions'));
  const entitlements = useAll<Entitlement>(path('entitlements'));
  const instruments = useAll<ShownDefinition>(path('instruments'));
  const book = { fund: day.fund, side } as const;
  const tools = (
    <>
      <Downloads path={`${dayApi(day)}/books/${side}/book`} filters={{}} />
      <SelectFilter
        label={t('Book', '账簿')}
        any={term('manager')}
        options={[['custodian', term('custodian')]]}
        {...bind('book')}
      />
    </>
  );
  return (
    <>
      <Panel title={t(`The ${side}'s book`, `${term(side)}账簿`)} tools={tools}>
        <Loaded query={valuation}>{(data) => <Classes {...data} />}</Loaded>
      </Panel>
      {valuation.data && valuation.data.pockets.length > 0 && <SidePockets {...valuation.data} />}
      <Panel title={t('Positions', '持仓')}>
        <Loaded query={positions}>{(items) => <Positions day={day} side={side} positions={items} />}</Loaded>
      </Panel>
      {valuation.data && <CashAndDues {...valuation.data} />}
      <Loaded query={entitlements}>{(items) => items.length > 0 && <Entitlements items={items} />}</Loaded>
      {valuation.data && valuation.data.rates.length > 0 && <ExchangeRates {...book} rates={valuation.data.rates} />}
      <Loaded query={instruments}>{(items) => items.length > 0 && <ReferenceData {...book} items={items} />}</Loaded>
    </>
  );
}
