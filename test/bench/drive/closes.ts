import { readFileSync } from 'node:fs';
import type { DayReport } from '../../../contracts/reports/report';
import { checkSame } from '../checks';
import { byDay, type Fund, inBatches, last, renamed, SIDES } from '../data';
import { bytesIn } from './disk';
import { reportsOf } from './served-reports';
import { inScratch, type Single, servingFolder } from './service';
import { untilQuiet, usageOf } from './usage';
import { isPublished, isReported } from './watch';

const REQUESTS_AT_ONCE = 4;

interface Way {
  profiles?: string;
  linesARequest?: number;
  /** Whether the same feeds have already gone through the service, as another fund's. */
  warm?: boolean;
}

/** Posts both feeds at once to a new service, and times it from the first byte to the last day's report. */
export const serveFund = (fund: Fund, replayed: DayReport[], { profiles, linesARequest, warm }: Way = {}) =>
  inScratch(async (data) => {
    const measured = await servingFolder(data, profiles, async (single) => {
      if (warm) await inScratch((folder) => sendFund(renamed(fund, 'WARM', folder), single));
      const times = await sendFund(fund, single, linesARequest);
      checkSame(await reportsOf(single.client, fund), replayed);
      return times;
    });
    return { ...measured, diskMb: bytesIn(data) / 1e6 };
  });

async function sendFund(fund: Fund, { client, watch, pid }: Single, linesARequest?: number) {
  const feeds = SIDES.map((side) => ({ side, batches: inBatches(readFileSync(fund.files[side]), linesARequest) }));
  await client.setTerms(fund);
  await untilQuiet(pid);
  const [before, began] = [usageOf(pid), performance.now()];
  await Promise.all(feeds.map(({ side, batches }) => client.send(side, batches)));
  const acceptedSeconds = (performance.now() - began) / 1000;
  await watch.until(fund.fund, last(fund.dates), isReported);
  const seconds = (performance.now() - began) / 1000;
  const { cpuSeconds, peakMb } = usageOf(pid);
  return { seconds, acceptedSeconds, cpuSeconds: cpuSeconds - before.cpuSeconds, peakMb };
}

/** Reads one day of every fund into memory. The function that it returns sends them, and waits until all are published. */
export function closing(funds: readonly Fund[], day: number) {
  const date = last(funds).dates[day] ?? '';
  const feeds = SIDES.map((side) => ({
    side,
    batches: funds.flatMap(({ files }) => inBatches(last(byDay(files[side]).slice(day, day + 1)).bytes)),
  }));
  return async ({ client, watch }: Single) => {
    const began = performance.now();
    await Promise.all(feeds.map(({ side, batches }) => client.send(side, batches, REQUESTS_AT_ONCE)));
    return { began, ended: await watch.untilAll(funds, date, isPublished) };
  };
}
