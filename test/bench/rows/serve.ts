import { readFileSync } from 'node:fs';
import type { DayReport } from '../../../contracts/report';
import { checkSame } from '../checks';
import { busyWeek, type Fund, inBatches, last, SIDES } from '../data';
import { bytesIn } from '../drive/disk';
import { reportsOf } from '../drive/served-reports';
import { inScratch, servingFolder } from '../drive/service';
import { floor, replay } from '../drive/timed';
import { untilQuiet, usageOf } from '../drive/usage';
import { isReported } from '../drive/watch';
import { alternating, median } from '../results/statistics';
import { count, type Result, type Row } from '../row';

/** Posts both feeds at once to a new service, and times it from the first byte to the last day's report. */
export const serveFund = (fund: Fund, replayed: DayReport[], profiles?: string, linesARequest?: number) =>
  inScratch(async (data) => {
    const feeds = SIDES.map((side) => ({ side, batches: inBatches(readFileSync(fund.files[side]), linesARequest) }));
    const measured = await servingFolder(data, profiles, async ({ client, watch, pid }) => {
      await client.setTerms(fund);
      await untilQuiet(pid);
      const [before, began] = [usageOf(pid), performance.now()];
      await Promise.all(feeds.map(({ side, batches }) => client.send(side, batches)));
      const acceptedSeconds = (performance.now() - began) / 1000;
      await watch.until(fund.fund, last(fund.dates), isReported);
      const seconds = (performance.now() - began) / 1000;
      const { cpuSeconds, peakMb } = usageOf(pid);
      checkSame(await reportsOf(client, fund), replayed);
      return { seconds, acceptedSeconds, cpuSeconds: cpuSeconds - before.cpuSeconds, peakMb };
    });
    return { ...measured, diskMb: bytesIn(data) / 1e6 };
  });

export const serveRow: Row = async (settings) => {
  const fund = await busyWeek(settings);
  const { reports } = await replay(fund);
  const [floors, batched, whole] = await alternating(
    settings.runs ?? 3,
    () => floor(fund),
    () => serveFund(fund, reports, settings.profiles),
    () => serveFund(fund, reports, undefined, Number.POSITIVE_INFINITY),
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
  const feedMb = SIDES.reduce((total, side) => total + readFileSync(fund.files[side]).length / 1e6, 0);
  return [
    ...resultsOf(`${count(fund.events)} events, 10,000 a request`, batched),
    ...resultsOf('each feed as one request', whole),
    { work: 'on disk', unit: 'MB', figure: median(batched, 'diskMb'), baseline: { name: 'the feeds', figure: feedMb } },
  ];
};
