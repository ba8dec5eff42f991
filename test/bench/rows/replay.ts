import { busyWeek } from '../data';
import { floor, replay } from '../drive/timed';
import { alternating, median } from '../results/statistics';
import { count, type Row } from '../row';

export const replayRow: Row = async (settings) => {
  const fund = await busyWeek(settings);
  const [floors, replays] = await alternating(
    settings.runs ?? 7,
    () => floor(fund),
    () => replay(fund, settings.profiles),
  );
  const beside = (key: 'seconds' | 'cpuSeconds' | 'peakMb') => ({
    figure: median(replays, key),
    baseline: { name: 'the floor', figure: median(floors, key) },
  });
  return [
    { work: `${count(fund.events)} events`, unit: 's', ...beside('seconds'), target: 2 },
    { work: 'CPU time', unit: 's', ...beside('cpuSeconds') },
    { work: 'peak memory', unit: 'MB', ...beside('peakMb'), target: 3 },
  ];
};
