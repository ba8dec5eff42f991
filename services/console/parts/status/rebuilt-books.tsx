import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { SIDES } from '../../api/paths';
import { t, term } from '../../text/language';
import { Badge } from '../../ui/values';
import { AskApproval } from '../ask-approval';

export function RebuiltBooks({ status: { fund, troubles }, listed }: { status: FundStatus; listed?: boolean }) {
  const trouble = troubles.find(({ reasons }) => reasons.includes('book-lost-events'));
  if (!trouble) return null;
  return (
    <li>
      <Badge tone="bad">{t('A book holds fewer events than it did', '账簿中的事件少于此前')}</Badge>{' '}
      {t('Have the feed send them again. Until then no NAV is published.', '请由数据源重新发送；在此之前不发布净值。')}
      <small lang="en">{trouble.details.join(' ')}</small>
      {!listed &&
        SIDES.map((book) => (
          <AskApproval
            key={book}
            fund={fund}
            label={t(`Accept the ${book}'s book as it is`, `按现状接受${term(book)}账簿`)}
            change={() => ({ kind: 'accept-rebuilt-book', book })}
          >
            <p>
              {t(
                "Published days are restated to the manager's book as it is now.",
                '已发布的净值将按管理人账簿的现状重述。',
              )}
            </p>
          </AskApproval>
        ))}
    </li>
  );
}
