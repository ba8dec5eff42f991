import { rmSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { temporaryFolderOnDisk } from './drive/disk';
import { type ProfileSummary, summarise, summaryText } from './results/profiles';
import { type Judged, judge, tableOf } from './results/table';
import type { Row } from './row';
import { clusterRow } from './rows/cluster';
import { compareRow } from './rows/compare';
import { duckdbRow } from './rows/duckdb';
import { eveningRow } from './rows/evening';
import { growthRow } from './rows/growth';
import { historyRow } from './rows/history';
import { inboxRow } from './rows/inbox';
import { replayRow } from './rows/replay';
import { serveRow } from './rows/serve';

const ROWS: Record<string, Row> = {
  replay: replayRow,
  duckdb: duckdbRow,
  serve: serveRow,
  cluster: clusterRow,
  growth: growthRow,
  history: historyRow,
  evening: eveningRow,
  compare: compareRow,
  inbox: inboxRow,
};

interface Flags {
  scale: number;
  runs?: number;
  json?: boolean;
  cpuProf?: boolean;
}

function fraction(text: string): number {
  if (!(Number(text) > 0 && Number(text) <= 1)) throw new InvalidArgumentError('It must be above 0, and at most 1.');
  return Number(text);
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d?$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 to 99.');
  return Number(text);
}

async function main(chosen: string[], { scale, runs, json, cpuProf }: Flags): Promise<void> {
  if (process.platform !== 'linux') throw new Error('The benchmark reads /proc, and so needs Linux.');
  process.env.TMPDIR = temporaryFolderOnDisk();
  const results: Judged[] = [];
  const profiles: ProfileSummary[] = [];
  const failures: { row: string; reason: string }[] = [];
  for (const [row, measure] of Object.entries(ROWS)) {
    if (chosen.length > 0 && !chosen.includes(row)) continue;
    console.error(`${row}…`);
    const folder = cpuProf ? resolve('.cache/bench-profiles', row) : undefined;
    if (folder) rmSync(folder, { recursive: true, force: true });
    try {
      const measured = await measure({ scale, runs, profiles: folder });
      results.push(...measured.map((result) => judge(row, result)));
    } catch (error) {
      console.error(error);
      failures.push({ row, reason: error instanceof Error ? error.message : String(error) });
      process.exitCode = 1;
    }
    const summary = folder && summarise(folder);
    if (summary) profiles.push(summary);
  }

  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
  if (json) return console.log(JSON.stringify({ machine, scale, results, profiles, failures }));
  const parts = [
    `${machine}. The run took ${Math.round(process.uptime())} s.`,
    scale < 1 && `A trial at ${scale} of the size, which says nothing of the targets.`,
    cpuProf && 'The profiler slows the product, and not the baselines.',
    tableOf(results),
    ...profiles.map(summaryText),
    ...failures.map(({ row, reason }) => `FAILED, ${row}: ${reason}`),
  ];
  console.log(parts.filter(Boolean).join('\n\n'));
}

new Command('npm run bench --')
  .description('time the built command beside its baselines; see docs/performance.md')
  .addArgument(new Argument('[rows...]', 'all, if none is named').choices(Object.keys(ROWS)))
  .option('--scale <fraction>', 'of the full size, for a quick trial', fraction, 1)
  .option('--runs <n>', "repeats of each timing, in place of the row's own number", wholeNumber)
  .option('--json', 'print one JSON document')
  .option('--cpu-prof', "keep the product's CPU profiles in .cache/bench-profiles, and sum them up")
  .action(main)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
