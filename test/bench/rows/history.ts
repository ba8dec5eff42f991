import { appendFileSync, copyFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TradeExecuted } from '../../../contracts/events/events';
import { checkSame } from '../checks';
import { byDay, type Fund, inBatches, last, oneFund, SIDES } from '../data';
import { reportsOf } from '../drive/served-reports';
import { inScratch, type Single, servingFolder } from '../drive/service';
import { replay } from '../drive/timed';
import { untilQuiet, usageOf } from '../drive/usage';
import { isReported } from '../drive/watch';
import { alternating, median, percentile } from '../results/statistics';
import { count, type Result, type Row, scaled } from '../row';

const [SHORT, LONG] = [25, 250];
const WARM_UPS = 3;

/** Sends each day once the one before is reported. Returns the service's resident memory after each. */
const liveThrough = (fund: Fund, data: string) =>
  servingFolder(data, undefined, async ({ client, watch, pid }) => {
    await client.setTerms(fund);
    const feeds = SIDES.map((side) => ({ side, days: byDay(fund.files[side]) }));
    const residentMb = [];
    for (const [index, date] of fund.dates.entries()) {
      await Promise.all(
        feeds.map(({ side, days }) => client.send(side, inBatches(last(days.slice(0, index + 1)).bytes))),
      );
      await watch.until(fund.fund, date, isReported);
      residentMb.push(usageOf(pid).residentMb);
    }
    await untilQuiet(pid);
    return residentMb;
  });

/** Corrects the fees of one of the manager's trades after another, on the latest day. */
function corrector(fund: Fund, { client, watch, pid }: Single) {
  const { date, bytes } = last(byDay(fund.files.manager));
  const lines = bytes.toString().split('\n');
  const trades = lines.filter((line) => line.includes('"trade.executed"'));
  const sent: string[] = [];
  return {
    async correct() {
      const trade: TradeExecuted = JSON.parse(last(trades.slice(0, sent.length + 1)));
      const line = `${JSON.stringify({ ...trade, id: `${trade.id}-again`, replaces: trade.id, fees: '0.01' })}\n`;
      sent.push(line);
      const { report } = await watch.until(fund.fund, date, isReported);
      const began = performance.now();
      await client.send('manager', inBatches(Buffer.from(line)));
      await watch.until(fund.fund, date, (now) => isReported(now) && now.report?.version !== report?.version);
      const ms = performance.now() - began;
      await untilQuiet(pid);
      return { ms };
    },
    check: () =>
      inScratch(async (folder) => {
        const manager = join(folder, 'manager.jsonl');
        copyFileSync(fund.files.manager, manager);
        appendFileSync(manager, sent.join(''));
        const { reports } = await replay({ ...fund, files: { ...fund.files, manager } });
        checkSame(await reportsOf(client, fund), reports);
      }),
  };
}

/** The first fifth is left out, as heaps and caches are still filling then. */
function memoryResult(residentMb: number[]): Result {
  const fifths = [0, 1, 2, 3, 4].map((n) => percentile(residentMb.slice((n * LONG) / 5, ((n + 1) * LONG) / 5), 50));
  return {
    work: 'memory, days 201 to 250',
    unit: 'MB',
    figure: last(fifths),
    baseline: { name: 'days 51 to 100', figure: last(fifths.slice(0, 2)) },
    target: 1.2,
    note: `the median of each 50 days was ${fifths.map((figure) => figure.toFixed(0)).join(', ')} MB`,
  };
}

export const historyRow: Row = async (settings) => {
  const runs = settings.runs ?? 15;
  const orders = scaled(2000, settings, WARM_UPS + runs + 10);
  const shape = { orders, holdings: scaled(300, settings, 30), faults: 10, start: '2025-01-02' };
  const [short, long] = [await oneFund({ ...shape, days: SHORT }), await oneFund({ ...shape, days: LONG })];
  return inScratch(async (folder) => {
    const [shortData, longData] = [join(folder, 'short'), join(folder, 'long')];
    await liveThrough(short, shortData);
    const residentMb = await liveThrough(long, longData);
    // Both start afresh, or the one with more days behind it would have the better compiled code.
    const [shorts, longs] = await servingFolder(shortData, undefined, (onShort) =>
      servingFolder(longData, settings.profiles, async (onLong) => {
        const [few, many] = [corrector(short, onShort), corrector(long, onLong)];
        await alternating(WARM_UPS, few.correct, many.correct);
        const times = await alternating(runs, few.correct, many.correct);
        await few.check();
        await many.check();
        return times;
      }),
    );
    const correction: Result = {
      work: `a correction after ${LONG} days of ${count(orders)} orders`,
      unit: 'ms',
      figure: median(longs, 'ms'),
      baseline: { name: `after ${SHORT}`, figure: median(shorts, 'ms') },
      target: 1.5,
    };
    return [correction, memoryResult(residentMb)];
  });
};
