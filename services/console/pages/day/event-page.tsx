import { Link, useParams } from 'react-router';
import type { HeldEvent } from '../../../../contracts/books/book-views';
import { at, withQuery } from '../../api/client';
import { fundPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { serviceNow } from '../../api/session';
import { AskApproval } from '../../parts/ask-approval';
import { Events } from '../../parts/events';
import { t, term } from '../../text/language';
import { useFilters } from '../../ui/filters';
import { Facts, Heading, Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { Moment } from '../../ui/values';

/** Asks to cancel an event that is dated ahead. Such an event opens no break from which to correct it. */
function Cancel({
  fund,
  side,
  event: { id: target, date },
}: {
  fund: string;
  side: string;
  event: HeldEvent['event'];
}) {
  const events = () => [{ id: `fix-cancel-${serviceNow()}`, type: 'event.cancelled', fund, date, target }];
  return (
    <AskApproval
      fund={fund}
      label={t('Cancel this event', '撤销此事件')}
      change={() => ({ kind: 'correction', book: side, events: events() })}
    >
      <p>
        {t(
          'If only its date is wrong, the feed must then send it again.',
          '若仅日期有误，撤销后须由数据源按正确日期重新发送。',
        )}
      </p>
    </AskApproval>
  );
}

export function EventPage() {
  const today = new Date(serviceNow()).toISOString().slice(0, 10);
  const { fund = '', side = '' } = useParams();
  const { id, market } = useFilters('id', 'market').values;
  const held = useGet<HeldEvent>(withQuery(at`/v1/books/${side}/funds/${fund}/events/${id || '?'}`, { market }));
  return (
    <>
      <Heading
        title={t(`The ${side}'s event ${id}`, `${term(side)}事件 ${id}`)}
        above={<Link to={fundPage(fund)}>{fund}</Link>}
      />
      <Loaded query={held}>
        {({ event, origin, receivedAt, hash }) => (
          <Panel
            title={t('As it was sent', '事件原文')}
            tools={event.fund && event.date > today && <Cancel fund={fund} side={side} event={event} />}
          >
            <Events events={[event]} />
            <Facts
              facts={[
                [t('Received', '接收时间'), <Moment key="at" at={receivedAt} />],
                [t('From', '来源'), origin],
                [t('Hash', '哈希'), hash],
              ]}
            />
          </Panel>
        )}
      </Loaded>
    </>
  );
}
