import { Link } from 'react-router';
import type { CheckedLot, LotFigure, LotReport, LotWorking } from '../../../../contracts/events/lots';
import {
  explainGaps,
  explainLot,
  explainLotCounts,
  LOT_CASE_NAMES,
  LOT_FIGURE_NAMES,
  LOT_STATUS_NAMES,
} from '../../../../contracts/wording/lots';
import { withQuery } from '../../api/client';
import { type DayKey, dayApi, dayPage, fundPage } from '../../api/paths';
import { usePages } from '../../api/queries';
import { grouped, percent } from '../../text/figures';
import { labels, language, t, term } from '../../text/language';
import { SelectFilter, useFilters } from '../../ui/filters';
import { Facts, Folded, Panel } from '../../ui/layout';
import { type Column, LongTable, PagedTable } from '../../ui/table';
import { Badge, Figure } from '../../ui/values';

export const LOT_FIGURES = Object.keys(LOT_FIGURE_NAMES) as LotFigure[];
export const lotFigureLabel = labels(LOT_FIGURE_NAMES);
export const channelLabel = labels({ direct: ['Direct', '直销'], agent: ['Through an agent', '代销'] });
const caseLabel = labels(LOT_CASE_NAMES);
const statusLabel = labels(LOT_STATUS_NAMES);
const TONES = { differs: 'warn', 'not-evaluated': 'plain', agrees: 'good' } as const;

export function Working({ lot }: { lot: Omit<LotWorking, 'days'> & { days?: number } }) {
  const rate = (value?: string) => value && percent(value);
  const amount = (value?: string) => value && <Figure value={value} />;
  return (
    <Facts
      facts={[
        [t('Case', '情形'), lot.case && caseLabel(lot.case)],
        [t('D: days held', 'D：持有天数'), lot.days],
        [t('A: cumulative NAV at exit', 'A：赎回日累计净值'), lot.exitCumulativeNav],
        [t('B: cumulative NAV at entry', 'B：买入日累计净值'), lot.entryCumulativeNav],
        [t('C: unit NAV at entry', 'C：买入日单位净值'), lot.entryNav],
        [t('R: yearly return', 'R：年化收益率'), rate(lot.annualReturn)],
        [t('R*: after the excess fee', 'R*：扣除超额管理费后'), rate(lot.netReturn)],
        [t("Rb: the benchmark's", 'Rb：基准年化收益率'), rate(lot.benchmarkReturn)],
        [t('Mc: estimated excess fee', 'Mc：预估超额管理费'), amount(lot.estimatedExcess)],
        [t('Contingent fee borne', '已计提的或有管理费'), amount(lot.contingent)],
        [t('Not evaluated', '未能测算'), explainGaps(lot.missing, language())],
      ]}
    />
  );
}

const identity = (): Column<CheckedLot>[] => [
  [
    t('Redemption', '赎回编号'),
    ({ ref, lot, books }) => (
      <>
        {[ref, lot].filter(Boolean).join(' · ')}
        {books.length === 1 && <small>{books.map(term)}</small>}
      </>
    ),
    'tight',
  ],
  [t('Class', '类别'), (lot) => lot.class],
  [t('Entry date', '确认日'), ({ entryDate }) => entryDate, 'tight'],
  [term('units'), ({ units }) => <Figure value={units} />, 'figure'],
  [t('Result', '结果'), ({ status }) => <Badge tone={TONES[status]}>{statusLabel(status)}</Badge>, 'tight'],
];

const compared = (name: LotFigure): Column<CheckedLot> => [
  lotFigureLabel(name),
  ({ registrar, ours, differing }) => (
    <>
      <Figure value={registrar[name]} />
      {(differing.includes(name) || ours[name] === undefined) && (
        <small>
          {t('ours', '测算')} {ours[name] === undefined ? '—' : <mark>{grouped(ours[name])}</mark>}
        </small>
      )}
    </>
  ),
  'figure',
];

/** What a day's report says of its lots. */
export const LotFindings = ({ day, lots }: { day: DayKey; lots: LotReport }) => (
  <Panel
    title={t('Lots redeemed', '赎回份额明细')}
    tools={<Link to={`${dayPage(day)}/lots`}>{t('Every lot, with its working', '全部明细及测算过程')}</Link>}
  >
    <p className="padded">{explainLotCounts(lots, language())}</p>
    {lots.items.length > 0 && (
      <LongTable
        rows={lots.items}
        size={10}
        columns={[...identity(), [t('Detail', '详情'), (lot) => explainLot(lot, language()), 'wide']]}
      />
    )}
  </Panel>
);

export function Lots({ day }: { day: DayKey }) {
  const { values, bind } = useFilters('status');
  const pages = usePages<CheckedLot>(`${dayApi(day)}/lots`, values);
  const working = (lot: CheckedLot) => (
    <Folded label={lot.case ? caseLabel(lot.case) : t('Show', '展开')}>
      <Working lot={lot} />
    </Folded>
  );
  return (
    <Panel
      title={t("The registrar's figures, and ours where they differ", '登记机构数据（不一致时附测算值）')}
      tools={
        <>
          <SelectFilter label={t('Result', '结果')} options={statusLabel.options()} {...bind('status')} />
          <Link to={`${fundPage(day.fund)}/lot-estimate`}>{t('Estimate an open lot', '测算未赎回份额')}</Link>
          <a href={withQuery(`${dayApi(day)}/lots.csv`, { language: language() })} download>
            {t('Download (CSV)', '下载（CSV）')}
          </a>
        </>
      }
    >
      <PagedTable
        pages={pages}
        empty={t('There is no such lot.', '暂无此类份额明细。')}
        columns={[...identity(), ...LOT_FIGURES.map(compared), [t('Working', '测算过程'), working, 'wide']]}
      />
    </Panel>
  );
}
