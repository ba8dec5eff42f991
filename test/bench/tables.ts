import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { BothSides } from '../../contracts/primitives';
import type { DayReport } from '../../contracts/reports/report';
import { changed, plus } from '../../services/cli/demo/tables/model';
import { nextDay } from '../../services/cli/demo/tables/next-day';
import { tableOf } from '../../services/cli/demo/tables/table';
import { typicalFund } from '../tables/typical';
import { SIDES } from './data';
import { baselineScript, type Timed, timed } from './drive/timed';

export const [TAKE_ON, EVENING] = ['2025-03-27', '2025-03-28'];

/** A table of so many holdings has about 180 rows in the plain dialect. */
const HOLDINGS = 60;

export const fundAt = (index: number) => typicalFund(index + 1, { holdings: HOLDINGS, date: TAKE_ON });

/** The custodian of every tenth fund has another price for one share. */
const isPlanted = (index: number): boolean => index % 10 === 0;

export interface Tables {
  funds: number;
  takeOn: BothSides<string>;
  evening: BothSides<string>;
}

/** A folder of tables for each side and day. Each side has both dialects, and both xls and xlsx. They are kept. */
export function generateTables(funds: number): Tables {
  const root = resolve('.cache/bench-data', `tables-${funds}`);
  const foldersOf = (date: string) => ({
    manager: join(root, date, 'manager'),
    custodian: join(root, date, 'custodian'),
  });
  const tables = { funds, takeOn: foldersOf(TAKE_ON), evening: foldersOf(EVENING) };
  // Written last, so that a folder left half-made is made again.
  const done = join(root, 'done');
  if (existsSync(done)) return tables;
  console.error(`  generating: the tables of ${funds} funds`);
  for (let index = 0; index < funds; index++) {
    const first = fundAt(index);
    const second = nextDay(first);
    const repriced = changed(second, ({ shares }) => {
      for (const share of shares.slice(0, 1)) share.price = plus(share.price, '0.10');
    });
    for (const [at, side] of SIDES.entries()) {
      const format = (index + at) % 2 === 0 ? 'xls' : 'xlsx';
      const dialect = index % 4 === at ? 'dotted' : 'plain';
      for (const fund of [first, side === 'custodian' && isPlanted(index) ? repriced : second]) {
        const folder = foldersOf(fund.date)[side];
        mkdirSync(folder, { recursive: true });
        writeFileSync(join(folder, `${fund.code}-${fund.date}.${format}`), tableOf(fund, { dialect, format }));
      }
    }
  }
  writeFileSync(done, '');
  return tables;
}

export async function sheetsFloor({ funds, evening }: Tables): Promise<Timed> {
  const run = await timed([baselineScript('sheets'), evening.manager, evening.custodian]);
  if (Number(run.output) !== funds * 2) throw new Error(`The floor opened ${run.output} files of ${funds * 2}`);
  return run;
}

/** `reports` are in the order of the funds. Each must have its planted price as its one root cause, or none. */
export function checkTables({ funds }: Tables, reports: readonly DayReport[]): void {
  if (reports.length !== funds) throw new Error(`There are ${reports.length} reports for ${funds} funds`);
  for (const [index, { fund, breaks }] of reports.entries()) {
    const roots = breaks.flatMap(({ causedBy, key }) => (causedBy.length === 0 ? key : [])).join();
    if (roots !== (isPlanted(index) ? '609001.SH' : '')) throw new Error(`${fund} has the root causes [${roots}]`);
  }
}
