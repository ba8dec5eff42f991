import { Link, useParams } from 'react-router';
import type { TailDay, TailDifferences } from '../../../../contracts/reports/tails';
import { publicationSentence } from '../../../../contracts/wording/publication';
import { withQuery } from '../../api/client';
import { dayPage, tailsPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { Downloads } from '../../parts/downloads';
import { RestatedLine } from '../../parts/restated';
import { summaryOf } from '../../text/explain';
import { language, t } from '../../text/language';
import { TextFilter, useFilters } from '../../ui/filters';
import { Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { LongTable } from '../../ui/table';
import { None, Signed } from '../../ui/values';
import { ValuationHeading } from './links';

const causesOf = ({ causes }: TailDay) => (
  <ul className="lines">
    {causes.map((cause) => (
      <li key={`${cause.area} ${cause.key}`}>{summaryOf(cause)}</li>
    ))}
  </ul>
);

function movedNavs({ clause, classes }: TailDay) {
  if (!clause) return <None />;
  const moved = classes.filter(({ manager, custodian }) => manager.unitNav !== custodian.unitNav);
  return (
    <>
      {moved.map(({ class: id, manager, custodian }) => (
        <div key={id}>
          {id}: {t(`${manager.unitNav}, not ${custodian.unitNav}`, `${manager.unitNav}（托管人 ${custodian.unitNav}）`)}
        </div>
      ))}
      <small>{publicationSentence(clause, language())}</small>
    </>
  );
}

export function Tails() {
  const { fund = '' } = useParams();
  const { values, bind } = useFilters('period');
  const path = `/v1${tailsPage(fund)}`;
  const tails = useGet<TailDifferences>(withQuery(path, values));
  return (
    <>
      <ValuationHeading fund={fund}>
        <Downloads path={path} filters={values} />
        <TextFilter
          label={t('Period: 2025-03, 2025-Q1 or 2025', '期间：2025-03、2025-Q1 或 2025')}
          {...bind('period')}
        />
      </ValuationHeading>
      <Loaded query={tails}>
        {({ period, items }) => (
          <Panel title={period}>
            <LongTable
              rows={items}
              empty={t('No tolerance absorbed anything in this period.', '本期间没有容差内差异。')}
              columns={[
                [t('Day', '估值日'), ({ date }) => <Link to={dayPage({ fund, date })}>{date}</Link>, 'tight'],
                [
                  t('Manager less custodian', '管理人减托管人'),
                  ({ absorbed }) => <Signed value={absorbed} />,
                  'figure',
                ],
                [t('What differs', '差异说明'), causesOf],
                items.some(({ restated }) => restated) && [
                  t('Restatement', '净值重述'),
                  ({ date, restated }) => restated && <RestatedLine fund={fund} date={date} restated={restated} />,
                ],
                [t("Unit NAV that went the manager's way", '以管理人为准的单位净值'), movedNavs],
              ]}
            />
          </Panel>
        )}
      </Loaded>
    </>
  );
}
