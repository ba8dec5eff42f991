import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { DayReport } from '../../../contracts/reports/report';
import { twinbook } from '../../stack/twinbook';
import { checkPlanted } from '../checks';
import type { Fund } from '../data';
import { profileFlags } from '../results/profiles';
import type { Usage } from './usage';

export interface Timed extends Usage {
  seconds: number;
  output: string;
}

export const baselineScript = (name: string): string => join(__dirname, '../baselines', `${name}.js`);

/** Runs a fresh Node process, from before its start to its exit. */
export async function timed(args: string[], statuses = [0]): Promise<Timed> {
  const began = performance.now();
  const child = spawn(process.execPath, ['--require', join(__dirname, 'at-exit.js'), ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const printed = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  const [status, signal] = await once(child, 'exit');
  const seconds = (performance.now() - began) / 1000;
  const [output = '', errors, usage] = await printed;
  if (!statuses.includes(status) || !usage)
    throw new Error(`${args.join(' ')} ended with ${signal ?? status}\n${errors}`);
  return { ...JSON.parse(usage), seconds, output };
}

export async function floor({ files, events }: Fund): Promise<Timed> {
  const run = await timed([baselineScript('floor'), files.manager, files.custodian]);
  if (Number(run.output) !== events) throw new Error(`The floor parsed ${run.output} lines of ${events}`);
  return run;
}

export async function replay(fund: Fund, profiles?: string): Promise<Timed & { reports: DayReport[] }> {
  const flags = Object.entries(fund.files).flatMap(([name, file]) => [`--${name}`, file]);
  const run = await timed([...profileFlags(profiles), ...twinbook(['replay', '--json', ...flags]).args], [0, 1]);
  const reports: DayReport[] = JSON.parse(run.output).days;
  checkPlanted(fund, reports);
  return { ...run, reports };
}
