import { CartesianGrid, Legend, Line, LineChart, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts';
import type { DayStatus } from '../../../../contracts/reports/fund-views';
import type { Restatement } from '../../../../contracts/reports/publication';
import type { ClassReport } from '../../../../contracts/reports/report';
import { grouped, percent } from '../../text/figures';
import { levelLabel } from '../../text/labels';
import { t, term } from '../../text/language';
import { Panel } from '../../ui/layout';

type Point = { date: string; item?: ClassReport; restated?: Restatement['grades'][number] };
const FRAME = { responsive: true, width: '100%', height: 250, margin: { top: 16, right: 40, bottom: 8 } } as const;
const LINE = {
  isAnimationActive: false,
  legendType: 'plainline',
  strokeWidth: 2,
  dot: { r: 2, strokeDasharray: 'none' },
} as const;
const MARKS = {
  isAnimationActive: false,
  stroke: '#a3261c',
  strokeWidth: 0,
  legendType: 'circle',
  dot: { r: 4, fill: '#a3261c' },
} as const;

const exactly = ({ date, item, restated }: Point) =>
  item && (
    <div className="panel padded">
      <b>{date}</b>
      <div>
        {term('manager')} {grouped(item.manager.unitNav)}
      </div>
      <div>
        {term('custodian')} {grouped(item.custodian.unitNav)}
      </div>
      <div>
        {t('Deviation', '偏离度')} {percent(item.deviation)}
      </div>
      {restated && (
        <div>
          {t('Restated. Published', '已重述，原发布')} {grouped(restated.published)} · {percent(restated.deviation)} ·{' '}
          {levelLabel(restated.level)}
        </div>
      )}
    </div>
  );

/** Floats place the points. The figures that a point shows are the exact ones. */
export function NavCharts({ days, shareClass }: { days: DayStatus[]; shareClass: string }) {
  const data = days.map(
    ({ date, report, restated }): Point => ({
      date,
      item: report?.classes.find((each) => each.class === shareClass),
      restated: restated?.grades.find((each) => each.class === shareClass),
    }),
  );
  const asPublished = (name: string, field: 'published' | 'deviation') =>
    data.some(({ restated }) => restated) && (
      <Line {...MARKS} name={name} dataKey={({ restated }: Point) => (restated ? Number(restated[field]) : null)} />
    );
  const plotted =
    (figure: (item: ClassReport) => string) =>
    ({ item }: Point) =>
      item ? Number(figure(item)) : null;
  const common = (
    <>
      <CartesianGrid vertical={false} />
      <XAxis dataKey="date" minTickGap={30} />
      <Tooltip isAnimationActive={false} content={({ payload }) => payload?.[0] && exactly(payload[0].payload)} />
    </>
  );
  const [nav, deviation] = [`${term('unitNav')} · ${shareClass}`, t('Deviation', '偏离度')];
  return (
    <div className="halves">
      <Panel title={nav}>
        <LineChart {...FRAME} data={data} aria-label={nav}>
          {common}
          <YAxis domain={['auto', 'auto']} />
          <Legend />
          <Line {...LINE} name={term('manager')} dataKey={plotted((item) => item.manager.unitNav)} stroke="#1f5aa6" />
          <Line
            {...LINE}
            name={term('custodian')}
            dataKey={plotted((item) => item.custodian.unitNav)}
            stroke="#9a4a00"
            strokeDasharray="5 4"
          />
          {asPublished(t('Published, and since restated', '原发布值（已重述）'), 'published')}
        </LineChart>
      </Panel>
      <Panel title={deviation}>
        <LineChart {...FRAME} data={data} aria-label={deviation}>
          {common}
          <YAxis
            domain={[0, (most: number) => Math.max(0.006, most)]}
            tickFormatter={(tick) => `${(tick * 100).toFixed(2)}%`}
          />
          {(
            [
              ['report', 0.0025],
              ['announce', 0.005],
            ] as const
          ).map(([level, y]) => (
            <ReferenceLine
              key={level}
              y={y}
              stroke="#a3261c"
              strokeDasharray="4 4"
              label={{ value: levelLabel(level), position: 'insideBottomLeft' }}
            />
          ))}
          <Legend />
          <Line
            {...LINE}
            name={t('Between the books', '双方之间')}
            dataKey={plotted((item) => item.deviation)}
            stroke="#1f5aa6"
          />
          {asPublished(t('Of the published NAV', '原发布值的偏离度'), 'deviation')}
        </LineChart>
      </Panel>
    </div>
  );
}
