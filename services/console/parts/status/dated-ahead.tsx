import { Fragment } from 'react';
import { Link } from 'react-router';
import type { DatedAhead } from '../../../../contracts/books/dated-ahead';
import type { BookEvent } from '../../../../contracts/events/events';
import type { Side } from '../../../../contracts/primitives';
import { eventPage } from '../../api/paths';
import { labels, t, term } from '../../text/language';
import { Folded } from '../../ui/layout';
import { Badge } from '../../ui/values';

const GROUPS_UNFOLDED = 3;

const eventLabel = labels<BookEvent['type']>({
  'fund.opened': ['Take-on', '建账'],
  'day.closed': ['End of day', '日终'],
  'day.stated': ['Valuation table', '估值表'],
  'trade.executed': ['Trade', '交易'],
  'settlement.completed': ['Settlement', '交收'],
  'cash.moved': ['Cash movement', '资金流水'],
  'units.confirmed': ['Subscription or redemption', '申购赎回确认'],
  'prices.published': ['Prices', '行情价格'],
  'rates.published': ['Exchange rates', '汇率'],
  'pocket.opened': ['Side pocket opened', '启用侧袋'],
  'pocket.paid': ['Side pocket paid', '侧袋支付'],
  'instrument.defined': ['Reference data', '证券基础信息'],
  'action.announced': ['Corporate action', '公司行动'],
  'expense.accrued': ['Expense or tax', '费用与税金'],
  'distribution.proposed': ['Distribution plan', '收益分配方案'],
  'distribution.declared': ['Distribution', '收益分配'],
  'event.cancelled': ['Cancellation', '撤销'],
});

interface DatedAheadProps {
  /** The fund whose page opens an event. Any fund's will do for an event of the market. */
  fund: string | undefined;
  side: Side;
  events: DatedAhead;
  market?: boolean;
}

export function DatedAheadEvents({ fund, side, events: { count, groups }, market }: DatedAheadProps) {
  const lines = groups.map((group) => (
    <div key={`${group.date} ${group.type}`}>
      {group.date} {eventLabel(group.type)}
      {group.ids.map((id) => (
        <Fragment key={id}> {fund ? <Link to={eventPage(fund, side, id, market)}>{id}</Link> : id}</Fragment>
      ))}
      {group.count > group.ids.length && t(` and ${group.count - group.ids.length} more`, ` 等 ${group.count} 条`)}
    </div>
  ));
  const rest = lines.slice(GROUPS_UNFOLDED);
  return (
    <div>
      <Badge tone="warn">{t('Dated far ahead', '业务日期过远')}</Badge>{' '}
      {t(
        `Events ${market ? 'for every fund ' : ''}that the ${side}'s book will not book until their date: ${count}`,
        `${term(side)}账簿有 ${count} 条${market ? '适用于全部基金的' : ''}事件，到其业务日期才会入账`,
      )}
      {lines.slice(0, GROUPS_UNFOLDED)}
      {rest.length > 0 && <Folded label={t('The rest', '其余')}>{rest}</Folded>}
    </div>
  );
}
