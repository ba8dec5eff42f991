import { useNavigate } from 'react-router';
import { Bar, BarChart, type BarShapeProps, CartesianGrid, ReferenceLine, XAxis, YAxis } from 'recharts';
import type { DayReport } from '../../../../contracts/reports/report';
import { breakSubject } from '../../../../contracts/wording/breaks';
import { accountName } from '../../../../contracts/wording/causes';
import { causeName } from '../../../../contracts/wording/comparison';
import { breakPage } from '../../api/paths';
import { bySize, grouped, isZero, minus, plus, signed } from '../../text/figures';
import { areaLabel } from '../../text/labels';
import { language, t } from '../../text/language';
import { Empty } from '../../ui/states';

const BARS = 10;
type Step = { name: string; amount: string; id?: string; total?: boolean };

function stepsOf({ bridge, breaks, tolerated }: DayReport): Step[] {
  const known = new Map(
    [...breaks, ...tolerated].map((item) => [
      item.id,
      item.cause
        ? `${causeName(item, language())} ${item.name ? accountName(item.name, language()) : breakSubject(item, language())}`
        : `${areaLabel(item.area)} ${item.key}`,
    ]),
  );
  const lines = bridge.lines.toSorted((a, b) => bySize(a.amount, b.amount));
  const rest = lines.slice(BARS);
  const others = [
    {
      name: t(`${rest.length} others`, `其余 ${rest.length} 项`),
      amount: rest.map(({ amount }) => amount).reduce(plus, '0'),
    },
    { name: t('Fee accruals', '费用计提'), amount: minus(bridge.feeAccruals, bridge.cashInterest ?? '0') },
    { name: t('Interest on cash', '存款利息计提'), amount: bridge.cashInterest ?? '0' },
    { name: t('Unexplained', '未解释'), amount: bridge.unexplained },
  ];
  return [
    ...lines.slice(0, BARS).map((line) => ({
      name: known.get(line.break) ?? line.break,
      amount: line.amount,
      id: line.tolerated ? undefined : line.break,
    })),
    ...others.filter(({ amount }) => !isZero(amount)),
    { name: t('Manager less custodian', '管理人减托管人'), amount: bridge.difference, total: true },
  ];
}

/** A waterfall from no difference to the day's. Floats place the bars; every label is the exact figure. */
export function Bridge({ report, linked = true }: { report: DayReport; linked?: boolean }) {
  const navigate = useNavigate();
  let reached = 0;
  const data = stepsOf(report).map((step, index) => {
    const from = step.total ? 0 : reached;
    reached = from + Number(step.amount);
    return { step, index, span: [Math.min(from, reached), Math.max(from, reached)] };
  });
  if (data.length === 1 && isZero(report.bridge.difference))
    return <Empty>{t('There is no difference to explain.', '没有需要解释的差额。')}</Empty>;

  const shape = ({ x, y, width, height, payload }: BarShapeProps) => {
    const { name, amount, id, total }: Step = payload.step;
    const bar = (
      <g className={`step ${total ? 'total' : amount.startsWith('-') ? 'down' : 'up'}`}>
        <rect x={x} y={y} width={Math.max(width, 2)} height={height} />
        <text x={x + width + 8} y={y + height / 2} dominantBaseline="central">
          {signed(amount)}
        </text>
      </g>
    );
    if (!id || !linked) return bar;
    const open = (event: { preventDefault(): void }) => {
      event.preventDefault();
      void navigate(breakPage(id));
    };
    return (
      <a href={`/console${breakPage(id)}`} aria-label={`${name} ${signed(amount)}`} onClick={open}>
        {bar}
      </a>
    );
  };
  return (
    <BarChart
      responsive
      width="100%"
      height={data.length * 34 + 50}
      layout="vertical"
      data={data}
      accessibilityLayer={false}
      margin={{ top: 12, right: 120, left: 8 }}
    >
      <CartesianGrid horizontal={false} />
      <XAxis type="number" tickFormatter={(tick) => grouped(String(tick))} />
      <YAxis
        type="category"
        dataKey="index"
        width={190}
        interval={0}
        tickFormatter={(index) => data[index]?.step.name ?? ''}
      />
      <ReferenceLine x={0} ifOverflow="extendDomain" />
      <Bar dataKey="span" shape={shape} isAnimationActive={false} barSize={20} minPointSize={1} />
    </BarChart>
  );
}
