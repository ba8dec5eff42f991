import { Link, useParams } from 'react-router';
import type { ClassUnits, RegisterDay, Snapshot } from '../../../../contracts/duties/register';
import { withQuery } from '../../api/client';
import { fundPage, registerPage, SIDES } from '../../api/paths';
import { useGet } from '../../api/queries';
import { useUser } from '../../api/session';
import { AskApproval } from '../../parts/ask-approval';
import { changeLabel } from '../../text/labels';
import { t, term } from '../../text/language';
import { CountedDate } from '../../ui/counted-date';
import { useFilters } from '../../ui/filters';
import { Facts, Heading, Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { Figure, Gap, Moment, None } from '../../ui/values';
import { Holders } from './holders';
import { SendRegister } from './register-forms';
import { LargeHolders, occasionLabel, RegisterBadge } from './register-labels';

type Shown = RegisterDay & { versions: Snapshot[] };

const unitColumns = (): Column<ClassUnits>[] => [
  [t('Class', '类别'), (item) => item.class],
  [t('Register', '名册'), ({ register }) => <Figure value={register} />, 'figure'],
  ...SIDES.flatMap((side): Column<ClassUnits>[] => [
    [term(side), (item) => <Figure value={item[side]} />, 'figure'],
    [
      t(`Register less ${side}`, `名册减${term(side)}`),
      (item) => (item[side] === undefined ? <None /> : <Gap manager={item.register} custodian={item[side]} />),
      'figure',
    ],
  ]),
];

const versionColumns = (day: Shown): Column<Snapshot>[] => [
  [t('Version', '版本'), ({ version }) => <Link to={withQuery(registerPage(day), { version })}>{version}</Link>],
  [t('Sent by', '上传人'), ({ sentBy }) => sentBy, 'tight'],
  [t('Sent at', '上传时间'), ({ sentAt }) => <Moment at={sentAt} />, 'tight'],
  [t('Holders', '持有人户数'), ({ holders }) => <Figure value={String(holders)} />, 'figure'],
  [term('units'), ({ units }) => <Figure value={units} />, 'figure'],
  [t('Large holders', '高比例持有人'), (snapshot) => <LargeHolders {...snapshot} />, 'tight'],
  [t('Notes', '说明'), ({ notes }) => <span lang="en">{notes.join('; ')}</span>, 'wide'],
];

function Register(day: Shown) {
  const { fund, date, status, required, units, versions } = day;
  const { operates, administers } = useUser();
  const wanted = useFilters('version').values.version;
  const snapshot = versions.find(({ version }) => String(version) === wanted) ?? day.snapshot;
  const trail = <Link to={`${fundPage(fund)}/registers`}>{`${fund} · ${t('Holder registers', '持有人名册')}`}</Link>;
  return (
    <>
      <Heading
        title={t(`Register of ${date}`, `${date} 持有人名册`)}
        above={trail}
        beside={<RegisterBadge status={status} />}
      >
        {['due', 'overdue', 'differs'].includes(status) && (
          <AskApproval
            fund={fund}
            label={changeLabel('waive-register')}
            change={() => ({ kind: 'waive-register', date })}
          />
        )}
        {operates && <SendRegister fund={fund} date={date} />}
      </Heading>
      {required.length > 0 && (
        <Panel>
          <Facts
            facts={required.map(({ occasion, dueDate, dueDateDoubt, clause = '' }) => [
              `${occasionLabel(occasion)} ${clause}`,
              <CountedDate key={occasion} date={t(`Due by ${dueDate}`, `${dueDate} 前提供`)} doubt={dueDateDoubt} />,
            ])}
          />
        </Panel>
      )}
      {snapshot && (
        <>
          <Panel title={t('The latest version against both books', '最新版本与双方账簿份额核对')}>
            <Table rows={units} columns={unitColumns()} />
          </Panel>
          <Panel title={t('Versions', '版本')}>
            <Table rows={versions.toReversed()} columns={versionColumns(day)} />
          </Panel>
          {snapshot.version !== day.snapshot?.version && (
            <Notice>
              {t(`The holders are those of version ${snapshot.version}.`, `以下为第 ${snapshot.version} 版的持有人。`)}
            </Notice>
          )}
          {operates && !administers ? (
            <Holders key={`${date} ${snapshot.version}`} day={day} version={snapshot.version} />
          ) : (
            <p className="quiet">
              {t("Only the two sides' operators may see who the holders are.", '仅双方操作员可查看持有人身份。')}
            </p>
          )}
        </>
      )}
    </>
  );
}

export function RegisterPage() {
  const { fund = '', date = '' } = useParams();
  const day = useGet<Shown>(`/v1${registerPage({ fund, date })}`);
  return <Loaded query={day}>{(data) => <Register {...data} />}</Loaded>;
}
