import { Link, useParams } from 'react-router';
import type { RegisterDay } from '../../../../contracts/duties/register';
import { at } from '../../api/client';
import { fundPage, registerPage } from '../../api/paths';
import { usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { t, term } from '../../text/language';
import { CountedDate } from '../../ui/counted-date';
import { Heading, Panel } from '../../ui/layout';
import { PagedTable } from '../../ui/table';
import { Figure } from '../../ui/values';
import { CallForRegister, SendRegister } from './register-forms';
import { LargeHolders, occasionLabel, RegisterBadge } from './register-labels';

export function Registers() {
  const { fund = '' } = useParams();
  const pages = usePages<RegisterDay>(at`/v1/funds/${fund}/registers`);
  const { operates } = useUser();
  return (
    <>
      <Heading
        title={t('Holder registers', '持有人名册')}
        above={<Link to={fundPage(fund)}>{fund}</Link>}
        beside={<Link to={`${fundPage(fund)}/lot-estimate`}>{t('Estimate an open lot', '测算未赎回份额')}</Link>}
      >
        {operates && <CallForRegister fund={fund} />}
        {operates && <SendRegister fund={fund} />}
      </Heading>
      <Panel>
        <PagedTable
          pages={pages}
          empty={t('No register is required or kept yet.', '尚无应提供或已保存的名册。')}
          columns={[
            [t('As at', '名册日期'), (day) => <Link to={registerPage(day)}>{day.date}</Link>, 'tight'],
            [t('State', '状态'), ({ status }) => <RegisterBadge status={status} />, 'tight'],
            [
              t('Occasion', '事由'),
              ({ required }) => required.map(({ occasion }) => occasionLabel(occasion)).join(' · '),
              'wide',
            ],
            [
              t('Due by', '截止日'),
              ({ required: [first] }) => <CountedDate date={first?.dueDate} doubt={first?.dueDateDoubt} />,
              'tight',
            ],
            [t('Holders', '持有人户数'), ({ snapshot }) => <Figure value={snapshot?.holders.toString()} />, 'figure'],
            [term('units'), ({ snapshot }) => <Figure value={snapshot?.units} />, 'figure'],
            [t('Large holders', '高比例持有人'), ({ snapshot }) => snapshot && <LargeHolders {...snapshot} />, 'tight'],
          ]}
        />
      </Panel>
    </>
  );
}
