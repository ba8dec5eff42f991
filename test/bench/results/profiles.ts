import { existsSync, readdirSync, readFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';
import { basename, join } from 'node:path';
import { sum } from './statistics';

const SHOWN = 12;

/** Each thread of the process writes a profile of its own as it ends. */
export const profileFlags = (folder: string | undefined): string[] =>
  folder ? ['--cpu-prof', `--cpu-prof-dir=${folder}`] : [];

export interface ProfileSummary {
  folder: string;
  /** The time that each thread was not idle, by Node's thread id. 0 is the main thread. */
  threads: [string, number][];
  /** Time spent in the code itself, without what it calls. */
  places: [string, number][];
  functions: [string, number][];
}

/** A library, a folder of ours, or a part of Node. */
function placeOf({ url, functionName }: Profiler.ProfileNode['callFrame']): string {
  if (url.startsWith('node:')) return 'Node';
  const place = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url) ?? /\/dist\/(.*)\//.exec(url);
  return place?.[1] ?? (functionName.startsWith('(') ? functionName : 'native code');
}

/** Adds up every profile in a folder, in seconds. */
export function summarise(folder: string): ProfileSummary | undefined {
  if (!existsSync(folder)) return undefined;
  const [threads, places, functions] = [new Map(), new Map(), new Map()];
  const add = (totals: Map<string, number>, key: string, more: number) =>
    totals.set(key, (totals.get(key) ?? 0) + more);
  for (const file of readdirSync(folder)) {
    const {
      nodes,
      samples = [],
      timeDeltas = [],
    }: Profiler.Profile = JSON.parse(readFileSync(join(folder, file), 'utf8'));
    const own = new Map<string, number>();
    for (const [index, id] of samples.entries()) add(own, String(id), (timeDeltas[index] ?? 0) / 1e6);
    for (const { id, callFrame } of nodes) {
      const { functionName, url, lineNumber } = callFrame;
      const seconds = own.get(String(id));
      if (!seconds || functionName === '(idle)') continue;
      // The name is CPU.date.time.pid.thread.sequence.cpuprofile.
      add(threads, `thread ${file.split('.')[4]}`, seconds);
      add(places, placeOf(callFrame), seconds);
      add(functions, `${functionName || '(anonymous)'}${url && ` ${basename(url)}:${lineNumber + 1}`}`, seconds);
    }
  }
  const ranked = (totals: Map<string, number>) => [...totals].sort((a, b) => b[1] - a[1]).slice(0, SHOWN);
  return { folder, threads: ranked(threads), places: ranked(places), functions: ranked(functions) };
}

export function summaryText({ folder, threads, places, functions }: ProfileSummary): string {
  const total = sum(threads.map(([, seconds]) => seconds));
  const share = ([name, seconds]: [string, number]) => `${((100 * seconds) / total).toFixed(1)}% ${name}`;
  return [
    `${folder}: ${total.toFixed(1)} s not idle`,
    `  by thread: ${threads.map(share).join(', ')}`,
    `  by place: ${places.map(share).join(', ')}`,
    ...functions.map((entry) => `  ${share(entry)}`),
  ].join('\n');
}
