import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from './client';

export const READS_A_SECOND = 50;

export interface Read {
  dueAt: number;
  ms: number;
}

/** What the console asks for on its overview, its break queue, and a day's page. */
export const dashboardPaths = (fund: string, date: string): string[] => [
  '/v1/overview',
  '/v1/funds?limit=50&order=urgency',
  '/v1/calendars',
  '/v1/breaks?limit=50',
  `/v1/funds/${fund}`,
  `/v1/funds/${fund}/days/${date}/status`,
  `/v1/funds/${fund}/days/${date}`,
];

/**
 * Reads at a steady rate, whether or not earlier reads are answered. A client that waited would send nothing while the
 * service stalls, and so hide the stall.
 */
export async function readSteadily(
  client: Client,
  paths: readonly string[],
  goesOn: (sent: number) => boolean,
): Promise<Read[]> {
  const began = performance.now();
  const reads: Promise<Read>[] = [];
  let failed = false;
  while (!failed && goesOn(reads.length)) {
    const dueAt = began + (reads.length * 1000) / READS_A_SECOND;
    await sleep(Math.max(0, dueAt - performance.now()));
    // From the sending, as the timer's own lateness would pad the idle figure.
    const sentAt = performance.now();
    const read = client
      .call('GET', paths[reads.length % paths.length] ?? '')
      .then(() => ({ dueAt, ms: performance.now() - sentAt }));
    read.catch(() => {
      failed = true;
    });
    reads.push(read);
  }
  return Promise.all(reads);
}
