import { checkUnmatched } from '../checks';
import { busyWeek } from '../data';
import { baselineScript, floor, replay, timed } from '../drive/timed';
import { alternating, median } from '../results/statistics';
import type { Row } from '../row';

export const duckdbRow: Row = async (settings) => {
  const fund = await busyWeek(settings);
  const [floors, queries, replays] = await alternating(
    settings.runs ?? 5,
    () => floor(fund),
    () => timed([baselineScript('duckdb'), fund.files.manager, fund.files.custodian]),
    () => replay(fund),
  );
  for (const { output } of queries) checkUnmatched(fund, JSON.parse(output));
  const baseline = { name: 'DuckDB', figure: median(queries, 'seconds') };
  const note = `DuckDB took ${(baseline.figure / median(floors, 'seconds')).toFixed(2)} × the floor's time, and ${median(queries, 'peakMb').toFixed(0)} MB`;
  return [{ work: 'replay', unit: 's', figure: median(replays, 'seconds'), baseline, note }];
};
