import type { PeriodStatement, StatementLine } from '../../../../contracts/duties/periods';
import type { Side } from '../../../../contracts/primitives';
import { SIDES } from '../../api/paths';
import { isZero } from '../../text/figures';
import { t, term } from '../../text/language';
import { Panel } from '../../ui/layout';
import { type Column, Table } from '../../ui/table';
import { Figure, Gap, None } from '../../ui/values';

interface StatementProps {
  statement: PeriodStatement;
  book: Side | undefined;
  withZeros: boolean;
}

const hasFigures = (line: StatementLine) => SIDES.some((side) => line[side]?.some((figure) => !isZero(figure)));

function Difference({ line, at }: { line: StatementLine; at: number }) {
  const [manager, custodian] = [line.manager?.[at], line.custodian?.[at]];
  return line.agreement === 'not-checked' || !(manager ?? custodian) ? <None /> : <Gap {...{ manager, custodian }} />;
}

export function StatementTable({ statement, book, withZeros }: StatementProps) {
  const figures = statement.columns.flatMap(({ name, nameZh }, at): (Column<StatementLine> | false)[] => [
    ...(book ? [book] : SIDES).map(
      (side): Column<StatementLine> => [
        <>
          {t(name, nameZh)}
          <br />
          {term(side)}
        </>,
        (line) => <Figure value={line[side]?.[at]} />,
        'figure',
      ],
    ),
    !book && [t('Difference', '差额'), (line) => <Difference line={line} at={at} />, 'figure'],
  ]);
  const label = ({ name, nameZh, level }: StatementLine) => (
    <div style={{ paddingLeft: level * 16 }}>{t(name, nameZh)}</div>
  );
  return (
    <Panel title={t(statement.name, statement.nameZh)}>
      <Table
        rows={statement.lines.filter((line) => withZeros || line.level === 0 || hasFigures(line))}
        columns={[[t('Line', '项目'), label, 'wide'], ...figures]}
        rowProps={({ agreement, level }) => ({
          className: agreement === 'differs' || agreement === 'tolerated' ? 'differs' : undefined,
          style: level === 0 ? { fontWeight: 600 } : undefined,
        })}
      />
    </Panel>
  );
}
