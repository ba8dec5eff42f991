import { useParams } from 'react-router';
import { useUser } from '../../api/session';
import { t } from '../../text/language';
import { Heading, Tabs } from '../../ui/layout';
import { Empty } from '../../ui/states';
import { Alerts } from './alerts';
import { Audit } from './audit';
import { Calendars } from './calendars';
import { Funds } from './funds';
import { Refused } from './refused';
import { Users } from './users';

export function Administration() {
  const { tab = '' } = useParams();
  const { administersAll } = useUser();
  const parts = [
    ['', t('Funds', '基金'), Funds] as const,
    ['calendars', t('Calendars', '交易日历'), Calendars] as const,
    ...(administersAll
      ? ([
          ['users', t('Users and tokens', '用户与令牌'), Users],
          ['alerts', t('Alert deliveries', '告警投递'), Alerts],
        ] as const)
      : []),
    ['refused', t('Refused events', '拒收事件'), Refused] as const,
    ['audit', t('Audit trail', '审计日志'), Audit] as const,
  ];
  const Part = parts.find(([path]) => path === tab)?.[2];
  return (
    <>
      <Heading title={t('Administration', '管理')} />
      <Tabs tabs={parts.map(([path, label]) => [path ? `/admin/${path}` : '/admin', label])} />
      {Part ? <Part /> : <Empty>{t('There is no such page for your role.', '当前角色没有此页面。')}</Empty>}
    </>
  );
}
