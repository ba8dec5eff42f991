import type { DayReport } from '../../../contracts/reports/report';
import { twinbook } from '../../stack/twinbook';
import { timed } from '../drive/timed';
import { profileFlags } from '../results/profiles';
import { alternating, median } from '../results/statistics';
import { count, type Row, scaled } from '../row';
import { checkTables, generateTables, sheetsFloor } from '../tables';

export const compareRow: Row = async (settings) => {
  const tables = generateTables(scaled(100, settings, 2));
  const { args } = twinbook(['compare', tables.evening.manager, tables.evening.custodian, '--json']);
  const compare = async () => {
    const run = await timed([...profileFlags(settings.profiles), ...args], [1]);
    const days: DayReport[] = JSON.parse(run.output).days;
    const serial = ({ fund }: DayReport) => Number(/\d+/.exec(fund));
    checkTables(
      tables,
      days.toSorted((a, b) => serial(a) - serial(b)),
    );
    return run;
  };
  const [floors, runs] = await alternating(settings.runs ?? 7, () => sheetsFloor(tables), compare);
  const beside = (key: 'seconds' | 'cpuSeconds' | 'peakMb') => ({
    figure: median(runs, key),
    baseline: { name: 'opening them', figure: median(floors, key) },
  });
  return [
    { work: `${count(tables.funds * 2)} tables`, unit: 's', ...beside('seconds'), target: 2 },
    { work: 'CPU time', unit: 's', ...beside('cpuSeconds') },
    { work: 'peak memory', unit: 'MB', ...beside('peakMb') },
  ];
};
