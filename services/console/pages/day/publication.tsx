import { Link } from 'react-router';
import type { DayStatus } from '../../../../contracts/reports/fund-views';
import type { Compensation, PublicationHistory } from '../../../../contracts/reports/publication';
import { breakSubject } from '../../../../contracts/wording/breaks';
import { publicationSentence } from '../../../../contracts/wording/publication';
import { breakPage, dayApi } from '../../api/paths';
import { useGet } from '../../api/queries';
import { uncheckedNames } from '../../parts/not-checked';
import { correctedColumn } from '../../parts/restated';
import { grouped, percent, plus } from '../../text/figures';
import { areaLabel, basisLabel, causeLabel } from '../../text/labels';
import { language, t, term } from '../../text/language';
import { Facts, Panel } from '../../ui/layout';
import { sideBySide } from '../../ui/side-by-side';
import { Empty, Loaded } from '../../ui/states';
import { LongTable, Table } from '../../ui/table';
import { Figure, LevelBadge, Moment, Money } from '../../ui/values';
import { AttributeError } from './attribute-error';
import { disputedColumns, statedColumns } from './stated-columns';

const Owed = ({ day: { fund, date, restated }, owed }: { day: DayStatus; owed: Compensation }) => (
  <Panel
    title={owed.final ? t('Compensation', '差错赔偿') : t('Compensation, provisional', '差错赔偿（暂估）')}
    tools={<AttributeError fund={fund} date={date} />}
  >
    <Facts
      facts={[
        [
          t('Cause', '原因'),
          causeLabel(owed.cause) + (restated?.awaitsCause ? t(' (not yet attributed)', '（待认定）') : ''),
        ],
        [t('The manager bears', '管理人承担'), grouped(owed.managerBears)],
        [t('The custodian bears', '托管人承担'), grouped(owed.custodianBears)],
        [t('Why', '依据'), publicationSentence(owed.reason, language())],
      ]}
    />
    <Table
      rows={owed.classes}
      columns={[
        [t('Class', '类别'), (item) => item.class],
        [
          t('Owed to investors', '应赔投资者'),
          (item) => <Money amount={item.owedToInvestors} currency={item.currency} />,
          'figure',
        ],
        [
          t('Owed to the fund', '应赔基金'),
          (item) => <Money amount={item.owedToFund} currency={item.currency} />,
          'figure',
        ],
      ]}
    />
  </Panel>
);

export function Published({ day }: { day: DayStatus }) {
  const history = useGet<PublicationHistory>(day.publication && `${dayApi(day)}/publication`);
  if (!day.publication) return <Empty>{t('No NAV is published for this day yet.', '当日净值尚未发布。')}</Empty>;
  return (
    <Loaded query={history}>
      {({
        publication: { at, basis, by, clause, dissent, classes, custodian, openBreaks, notChecked },
        restatements,
        compensation,
      }) => (
        <>
          <Panel title={t('What was published', '发布内容')}>
            <Facts
              facts={[
                [t('When', '时间'), <Moment key="at" at={at} />],
                [t('Why', '依据'), basisLabel(basis)],
                [t('By', '经办与复核'), by.join(', ')],
                [t('Clause', '条款'), clause && publicationSentence(clause, language())],
                [t('Not checked', '未核对'), notChecked && uncheckedNames(notChecked)],
                [t('Dissent', '托管人意见'), dissent && t(dissent, '托管人未确认该净值。')],
              ]}
            />
            <Table
              rows={classes}
              columns={[
                [t('Class', '类别'), (item) => (item.currency ? `${item.class} (${item.currency})` : item.class)],
                ...(['unitNav', 'netAssets'] as const).flatMap((field) => {
                  const columns = sideBySide<(typeof classes)[number]>(term(field), (item) => [
                    item[field],
                    custodian?.find((other) => other.class === item.class)?.[field],
                  ]);
                  return custodian ? columns : columns.slice(0, 1);
                }),
                [
                  t('Cumulative NAV', '累计净值'),
                  ({ unitNav, distributed = '0', cumulativeNav }) => (
                    <Figure value={cumulativeNav ?? plus(unitNav, distributed)} />
                  ),
                  'figure',
                ],
                ...statedColumns(classes),
                ...disputedColumns(custodian),
              ]}
            />
          </Panel>
          <Panel title={t('Restatements', '净值重述')}>
            <Table
              rows={restatements.flatMap((each) => each.grades.map((grade) => ({ ...grade, at: each.at })))}
              columns={[
                [t('When', '时间'), (row) => <Moment at={row.at} />],
                [t('Class', '类别'), (row) => row.class],
                [t('Published', '已发布'), (row) => <Figure value={row.published} />, 'figure'],
                [t('Corrected', '更正后'), (row) => <Figure value={row.corrected} />, 'figure'],
                [t('Deviation', '偏离度'), (row) => percent(row.deviation), 'figure'],
                correctedColumn(restatements.flatMap(({ grades }) => grades)),
                [t('Grade', '差异等级'), (row) => <LevelBadge level={row.level} />],
              ]}
            />
          </Panel>
          {compensation && <Owed day={day} owed={compensation} />}
          <Panel title={t('Open when it was published', '发布时的未结差异')}>
            <LongTable
              rows={openBreaks}
              columns={[
                [
                  t('Break', '差异'),
                  ({ id, area, key, summary }) => (
                    <Link to={breakPage(id)}>
                      {t(summary, `${areaLabel(area)} ${breakSubject({ area, key, differences: [] }, 'zh')}`)}
                    </Link>
                  ),
                ],
              ]}
            />
          </Panel>
        </>
      )}
    </Loaded>
  );
}
