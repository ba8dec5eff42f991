import { statSync } from 'node:fs';
import { busyWeek, SIDES } from '../data';
import { serveFund } from '../drive/closes';
import { floor, replay } from '../drive/timed';
import { alternating, median } from '../results/statistics';
import { count, type Result, type Row } from '../row';

export const serveRow: Row = async (settings) => {
  const fund = await busyWeek(settings);
  const { reports } = await replay(fund);
  const [floors, batched, whole, warm] = await alternating(
    settings.runs ?? 3,
    () => floor(fund),
    () => serveFund(fund, reports, { profiles: settings.profiles }),
    () => serveFund(fund, reports, { linesARequest: Number.POSITIVE_INFINITY }),
    () => serveFund(fund, reports, { warm: true }),
  );
  const ofFloor = (key: 'seconds' | 'cpuSeconds' | 'peakMb') => ({ name: 'the floor', figure: median(floors, key) });
  const resultsOf = (work: string, runs: typeof batched): Result[] => [
    {
      work,
      unit: 's',
      figure: median(runs, 'seconds'),
      baseline: ofFloor('seconds'),
      target: 5,
      note: `all were accepted after ${median(runs, 'acceptedSeconds').toFixed(2)} s`,
    },
    { work: 'CPU time', unit: 's', figure: median(runs, 'cpuSeconds'), baseline: ofFloor('cpuSeconds') },
    { work: 'peak memory', unit: 'MB', figure: median(runs, 'peakMb'), baseline: ofFloor('peakMb') },
  ];
  const feedMb = SIDES.reduce((total, side) => total + statSync(fund.files[side]).size / 1e6, 0);
  return [
    ...resultsOf(`${count(fund.events)} events, 10,000 a request`, batched),
    ...resultsOf('each feed as one request', whole),
    ...resultsOf('10,000 a request, after another fund', warm),
    { work: 'on disk', unit: 'MB', figure: median(batched, 'diskMb'), baseline: { name: 'the feeds', figure: feedMb } },
  ];
};
