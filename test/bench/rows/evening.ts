import { generate } from '../data';
import { closing } from '../drive/closes';
import { type Sizes, storesIn } from '../drive/disk';
import { dashboardPaths, READS_A_SECOND, type Read, readSteadily } from '../drive/reader';
import { checkFunds } from '../drive/served-reports';
import { inScratch, servingFolder } from '../drive/service';
import { untilQuiet, usageOf } from '../drive/usage';
import { percentile, sum } from '../results/statistics';
import { rounded } from '../results/table';
import { count, type Result, type Row, scaled } from '../row';

const WARM_UP_READS = 700;

export const eveningRow: Row = async (settings) => {
  const funds = await generate({ funds: scaled(1000, settings), days: 2, orders: 200, holdings: 300 });
  const paths = funds.flatMap(({ fund, dates }) => dashboardPaths(fund, dates[0] ?? ''));
  return inScratch(async (data) => {
    await servingFolder(data, undefined, async (single) => {
      for (const fund of funds) await single.client.setTerms(fund);
      await closing(funds, 0)(single);
      await untilQuiet(single.pid);
    });
    // Only a stopped service has its write-ahead logs folded into its files.
    const before = storesIn(data);
    const close = closing(funds, 1);
    const results = await servingFolder(data, settings.profiles, async (single): Promise<Result[]> => {
      const { client, pid } = single;
      // Code that is not yet compiled would slow the idle reads, and flatter the ratio.
      for (const path of paths.slice(-WARM_UP_READS)) await client.call('GET', path);
      await untilQuiet(pid);
      const idle = await readSteadily(client, paths, (sent) => sent < scaled(1000, settings, 14));
      const { cpuSeconds } = usageOf(pid);
      let busy = true;
      const closed = close(single).finally(() => {
        busy = false;
      });
      const [{ began, ended }, reads] = await Promise.all([closed, readSteadily(client, paths, () => busy)]);
      await untilQuiet(pid);
      const usage = usageOf(pid);
      await checkFunds(client, funds);
      const during = reads.filter(({ dueAt }) => dueAt <= ended);
      return [
        { work: `close of ${count(funds.length)} funds`, unit: 's', figure: (ended - began) / 1000 },
        { work: 'CPU time, with the reads', unit: 's', figure: usage.cpuSeconds - cpuSeconds },
        { work: 'peak memory', unit: 'MB', figure: usage.peakMb },
        ...readResults(idle, during),
      ];
    });
    return [...results, ...diskResults(before, storesIn(data), funds.length)];
  });
};

function readResults(idle: Read[], during: Read[]): Result[] {
  const of = (reads: Read[], percent: number) =>
    percentile(
      reads.map(({ ms }) => ms),
      percent,
    );
  const at = (percent: number): Result => ({
    work: `dashboard reads, p${percent}`,
    unit: 'ms',
    figure: of(during, percent),
    baseline: { name: 'idle', figure: of(idle, percent) },
  });
  const note = `${count(during.length)} reads during the close and ${count(idle.length)} idle, ${READS_A_SECOND} a second; the slowest took ${rounded(of(during, 100))} ms`;
  return [at(50), { ...at(99), target: 5, note }];
}

/** What the second day added. */
function diskResults(before: Sizes, after: Sizes, funds: number): Result[] {
  const added = (now: number, earlier = 0) => (now - earlier) / funds / 1000;
  const stores = Array.from(after, ([store, { bytes, tables }]): Result => {
    const earlier = before.get(store);
    const note = Array.from(tables, ([table, size]) => ({ table, kb: added(size, earlier?.tables.get(table)) }))
      .filter(({ kb }) => kb >= 0.1)
      .sort((a, b) => b.kb - a.kb)
      .map(({ table, kb }) => `${table} ${kb.toFixed(1)} kB`)
      .join(', ');
    return { work: `of which ${store}`, unit: 'kB', figure: added(bytes, earlier?.bytes), note };
  });
  return [{ work: 'disk for a fund-day', unit: 'kB', figure: sum(stores.map(({ figure }) => figure)) }, ...stores];
}
