import { Link } from 'react-router';
import type { ShownDefinition, Valuation } from '../../../../contracts/books/book-views';
import type { Entitlement } from '../../../../contracts/books/closed-day';
import type { Side } from '../../../../contracts/primitives';
import { eventPage } from '../../api/paths';
import { Events } from '../../parts/events';
import { signed } from '../../text/figures';
import { t, term } from '../../text/language';
import { Folded, Panel } from '../../ui/layout';
import { LongTable, Table } from '../../ui/table';
import { Figure, Money } from '../../ui/values';

type OfBook = { fund: string; side: Side };

export const SidePockets = ({ pockets }: Valuation) => (
  <Panel title={t('Side pockets: their NAV is not published', '侧袋账户（不披露净值）')}>
    <Table
      rows={pockets}
      columns={[
        [term('pocket'), ({ pocket }) => pocket],
        [t('Since', '启用日'), ({ since }) => since, 'tight'],
        [term('security'), ({ securities }) => securities.join(', '), 'wide'],
        [t('Realised, not yet paid', '已变现未支付'), ({ realised }) => <Figure value={realised} />, 'figure'],
        [term('netAssets'), ({ netAssets }) => <Figure value={netAssets} />, 'figure'],
      ]}
    />
  </Panel>
);

export const CashAndDues = ({ cash, dues }: Valuation) => (
  <div className="halves">
    <Panel title={t('Cash', '资金')}>
      <Table
        rows={cash}
        columns={[
          [
            term('account'),
            ({ account, inTable }) => (
              <>
                {account}
                {inTable && <small>{inTable.name}</small>}
              </>
            ),
          ],
          cash.some(({ inTable }) => inTable?.term) && [
            t('Kind', '类型'),
            ({ inTable }) => inTable?.term && term('deposit'),
          ],
          [term('balance'), ({ balance, currency }) => <Money amount={balance} currency={currency} />, 'figure'],
          cash.some(({ currency }) => currency) && [
            t("In the fund's currency", '折本位币'),
            ({ balance, value = balance }) => <Figure value={value} />,
            'figure',
          ],
        ]}
      />
    </Panel>
    <Panel title={t('Dues', '待收付款项')}>
      <LongTable
        rows={dues}
        columns={[
          [t('Kind', '类型'), ({ kind, ref = '' }) => `${term(kind)} ${ref}`],
          [t('Due', '到期日'), ({ settleDate }) => settleDate, 'tight'],
          [t('Owed to the fund', '应收金额'), (due) => <Money amount={due.amount} currency={due.currency} />, 'figure'],
        ]}
      />
    </Panel>
  </div>
);

export const ExchangeRates = ({ fund, side, rates }: OfBook & Pick<Valuation, 'rates'>) => (
  <Panel title={t('Exchange rates', '汇率')}>
    <LongTable
      size={10}
      rows={rates}
      columns={[
        [term('currency'), ({ currency }) => currency],
        [term('rate'), ({ rate }) => <Figure value={rate} />, 'figure'],
        [term('perUsd'), ({ quote, perUsd }) => <Figure value={perUsd ? quote : undefined} />, 'figure'],
        [
          term('date'),
          ({ date, event, market }) => (
            <Link to={eventPage(fund, side, event.replace(/^table:/, ''), market)}>{date}</Link>
          ),
        ],
      ]}
    />
  </Panel>
);

function given({ amounts, quantities }: Entitlement) {
  return (
    <ul className="lines">
      {amounts.map(({ amount, currency, payDate }) => (
        <li key={`${amount} ${currency}`}>
          <Money amount={amount} currency={currency} /> · {payDate}
        </li>
      ))}
      {quantities.map(({ security, quantity }) => (
        <li key={security}>
          {security} {signed(quantity)}
        </li>
      ))}
    </ul>
  );
}

export const Entitlements = ({ items }: { items: Entitlement[] }) => (
  <Panel title={t("The day's entitlements", '当日权益')}>
    <LongTable
      rows={items}
      columns={[
        [term('security'), ({ security }) => security, 'tight'],
        [t('Kind', '类型'), ({ kind }) => term(kind), 'tight'],
        [t('Held', '持有数量'), ({ held }) => <Figure value={held} />, 'figure'],
        [t('Cash with its pay date, and quantities', '款项、派发日与数量变动'), given, 'wide'],
      ]}
    />
  </Panel>
);

export const ReferenceData = ({ fund, side, items }: OfBook & { items: ShownDefinition[] }) => (
  <Panel title={t('Reference data', '证券基础信息')}>
    <LongTable
      size={20}
      rows={items}
      keyOf={({ security }) => security}
      columns={[
        [term('security'), ({ security }) => security, 'tight'],
        [t('Kind', '品种'), ({ kind, unknown }) => !unknown?.includes('kind') && term(kind), 'tight'],
        items.some(({ unknown }) => unknown) && [
          term('unknown'),
          ({ unknown }) => unknown?.map((field) => term(field)).join(t(', ', '、')),
        ],
        [term('currency'), ({ currency }) => currency],
        [term('maturity'), ({ maturity }) => maturity, 'tight'],
        [
          t('In force since', '生效日'),
          ({ origin, unknown }) =>
            unknown ? (
              t('Drafted from the table', '根据估值表草拟')
            ) : (
              <Link to={eventPage(fund, side, origin.event, origin.market)}>{origin.date}</Link>
            ),
          'tight',
        ],
        [
          t('Details', '详情'),
          ({ origin: _, unknown: __, ...fields }) => (
            <Folded label={fields.name ?? t('All fields', '全部字段')}>
              <Events events={[fields]} />
            </Folded>
          ),
          'wide',
        ],
      ]}
    />
  </Panel>
);
