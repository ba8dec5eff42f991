import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Side } from '../../contracts/primitives';
import { run } from '../stack/command';
import { twinbook } from '../stack/twinbook';
import { type Settings, scaled } from './row';

export const SIDES: readonly Side[] = ['manager', 'custodian'];

export interface Shape {
  funds: number;
  days: number;
  orders: number;
  holdings: number;
  faults?: number;
  start?: string;
}

export interface Fund {
  fund: string;
  events: number;
  planted: { date: string; area: string; key: string }[];
  /** The valuation days, without the day of take-on. */
  dates: string[];
  files: Record<Side | 'terms', string>;
}

/** The data of the rows `replay`, `duckdb`, `serve` and `cluster`. */
export const busyWeek = (settings: Settings): Promise<Fund> =>
  oneFund({ days: 5, orders: scaled(20_000, settings, 50), holdings: 300, faults: 50 });

export const oneFund = async (shape: Omit<Shape, 'funds'>): Promise<Fund> =>
  last(await generate({ funds: 1, ...shape }));

/** Funds from `twinbook demo`, which are the same for the same shape and so are kept. */
export async function generate(shape: Shape): Promise<Fund[]> {
  const entries = Object.entries(shape).sort();
  const folder = resolve('.cache/bench-data', entries.flat().join('-'));
  // Written last, so that a folder left half-made is made again.
  const index = join(folder, 'index.json');
  if (!existsSync(index)) {
    const flags = entries.flatMap(([name, value]) => [`--${name}`, String(value)]);
    console.error(`  generating: demo ${flags.join(' ')}`);
    writeFileSync(index, await run(twinbook(['demo', '--json', '--out', folder, ...flags]), '', 1_800_000));
  }
  const { funds }: { funds: Omit<Fund, 'dates' | 'files'>[] } = JSON.parse(readFileSync(index, 'utf8'));
  const filesOf = (fund: string) => ({
    terms: join(folder, fund, 'terms.json'),
    manager: join(folder, fund, 'manager.jsonl'),
    custodian: join(folder, fund, 'custodian.jsonl'),
  });
  const dates = byDay(filesOf(last(funds).fund).manager).map(({ date }) => date);
  return funds.map(({ fund, events, planted }) => ({ fund, events, planted, dates, files: filesOf(fund) }));
}

/** A copy of the fund under another code, in `folder`. */
export function renamed(fund: Fund, code: string, folder: string): Fund {
  const copy = (name: keyof Fund['files']) => {
    const path = join(folder, name);
    writeFileSync(path, readFileSync(fund.files[name], 'utf8').replaceAll(`"${fund.fund}"`, `"${code}"`));
    return path;
  };
  return {
    ...fund,
    fund: code,
    files: { terms: copy('terms'), manager: copy('manager'), custodian: copy('custodian') },
  };
}

const LF = 10;

/** A feed, cut after each `day.closed`. Take-on goes with the first day. */
export function byDay(file: string): { date: string; bytes: Buffer }[] {
  const feed = readFileSync(file);
  const days = [];
  for (let from = 0; from < feed.length; ) {
    const found = feed.indexOf('"day.closed"', from);
    if (found < 0) throw new Error(`${file} does not end with a closed day`);
    const end = feed.indexOf(LF, found) + 1;
    const { date } = JSON.parse(feed.toString('utf8', feed.lastIndexOf(LF, found) + 1, end));
    days.push({ date, bytes: feed.subarray(from, end) });
    from = end;
  }
  return days;
}

export interface Batch {
  bytes: Buffer;
  lines: number;
}

/** By default as `twinbook send` cuts a file. */
export function inBatches(bytes: Buffer, most = 10_000): Batch[] {
  const batches = [];
  for (let from = 0; from < bytes.length; ) {
    let [end, lines] = [from, 0];
    for (; end < bytes.length && lines < most; lines++) end = bytes.indexOf(LF, end) + 1 || bytes.length;
    batches.push({ bytes: bytes.subarray(from, end), lines });
    from = end;
  }
  return batches;
}

export function last<T>(items: readonly T[]): T {
  const item = items.at(-1);
  if (item === undefined) throw new Error('The list is empty');
  return item;
}
