import { cpSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { InboxFile, InboxStatus } from '../../../contracts/inbox/inbox';
import type { BothSides } from '../../../contracts/primitives';
import type { DayReport } from '../../../contracts/reports/report';
import { termsOf } from '../../../services/cli/demo/tables/model';
import { SIDES } from '../data';
import { bytesIn } from '../drive/disk';
import { inScratch, type Served, serving } from '../drive/service';
import { untilQuiet, usageOf } from '../drive/usage';
import { isReported, Watch } from '../drive/watch';
import { alternating, median } from '../results/statistics';
import { count, type Row, scaled } from '../row';
import { checkTables, EVENING, fundAt, generateTables, sheetsFloor, type Tables } from '../tables';

export const inboxRow: Row = async (settings) => {
  const tables = generateTables(scaled(1000, settings, 2));
  const [floors, runs] = await alternating(
    settings.runs ?? 1,
    () => sheetsFloor(tables),
    () => inScratch((folder) => serveTables(tables, folder, settings.profiles)),
  );
  const beside = (key: 'seconds' | 'cpuSeconds' | 'peakMb') => ({
    figure: median(runs, key),
    baseline: { name: 'opening them', figure: median(floors, key) },
  });
  return [
    { work: `${count(tables.funds)} funds' tables`, unit: 's', ...beside('seconds'), target: 5 },
    { work: 'CPU time', unit: 's', ...beside('cpuSeconds') },
    { work: 'peak memory', unit: 'MB', ...beside('peakMb') },
    { work: 'disk for a fund-day', unit: 'kB', figure: median(runs, 'diskKb') },
  ];
};

/** Takes the funds on from their first tables, and times the next day's from their appearing to the last report. */
async function serveTables(tables: Tables, folder: string, profiles: string | undefined) {
  const [data, inbox] = [join(folder, 'data'), join(folder, 'inbox')];
  const terms = Array.from({ length: tables.funds }, (_, index) => termsOf(fundAt(index)));
  /** Copies a day's tables. What it returns makes them all appear at once. */
  const staged = (name: string, from: BothSides<string>) => {
    for (const side of SIDES) cpSync(from[side], join(folder, side), { recursive: true });
    return () => {
      for (const side of SIDES) renameSync(join(folder, side), join(inbox, side, name));
    };
  };
  for (const side of SIDES) mkdirSync(join(inbox, side), { recursive: true });

  const measured = await serving({ flags: ['--data', data, '--inbox', inbox], profiles }, async (served) => {
    const { client, pid } = served;
    for (const each of terms)
      await client.call('PUT', `/v1/funds/${each.fund}/terms`, Buffer.from(JSON.stringify(each)), 'application/json');
    staged('take-on', tables.takeOn)();
    await untilPlaced(served, tables.funds * 2);
    for (const { fund } of terms.toReversed()) await untilOpened(served, fund);
    const watch = await Watch.open(client);
    const appear = staged('evening', tables.evening);
    await untilQuiet(pid);

    const [before, began] = [usageOf(pid), performance.now()];
    appear();
    const seconds = ((await watch.untilAll(terms, EVENING, isReported)) - began) / 1000;
    const { cpuSeconds, peakMb } = usageOf(pid);
    const reports: DayReport[] = [];
    for (const { fund } of terms) reports.push(await client.get(`/v1/funds/${fund}/days/${EVENING}`));
    checkTables(tables, reports);
    return { seconds, cpuSeconds: cpuSeconds - before.cpuSeconds, peakMb };
  });
  return { ...measured, diskKb: bytesIn(data) / 1000 / (tables.funds * 2) };
}

async function untilPlaced({ client }: Served, files: number): Promise<void> {
  const newest = async (status: InboxStatus) =>
    (await client.get<{ items: InboxFile[] }>(`/v1/inbox/files?limit=1&status=${status}`)).items[0];
  for (const deadline = Date.now() + 1_800_000; Date.now() < deadline; await sleep(500)) {
    const waiting = await newest('waiting');
    if (waiting) throw new Error(`A table waits: ${JSON.stringify(waiting)}`);
    if ((await newest('placed'))?.id === files) return;
  }
  throw new Error('The first tables are not all placed after half an hour');
}

async function untilOpened({ client }: Served, fund: string): Promise<void> {
  for (const deadline = Date.now() + 1_800_000; Date.now() < deadline; await sleep(500)) {
    const { books } = await client.get<{ books: BothSides<{ closedThrough?: string }> }>(`/v1/funds/${fund}`);
    if (SIDES.every((side) => books[side].closedThrough)) return;
  }
  throw new Error(`The books of ${fund} are not open after half an hour`);
}
