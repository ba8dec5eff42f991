import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { type Component, startComponent } from '../../stack/daemon';
import { freePort, LOOPBACK } from '../../stack/ports';
import { makeScratch } from '../../stack/scratch';
import { twinbook, untilServing, type Variables } from '../../stack/twinbook';
import { profileFlags } from '../results/profiles';
import { Client } from './client';
import { Watch } from './watch';

export const TOKEN = randomBytes(24).toString('hex');

/** Requests are still counted, but one user stands in for all the feeds and readers. */
const VARIABLES = { TWINBOOK_ADMIN_TOKEN: TOKEN, TWINBOOK_RATE_LIMIT: '1000000' };

export interface Served {
  pid: number;
  client: Client;
}

/** Runs `twinbook serve` for as long as `work` takes. It is stopped gently, which writes its profiles and logs out. */
export async function serving<T>(
  { flags, variables, profiles }: { flags: string[]; variables?: Variables; profiles?: string },
  work: (served: Served) => Promise<T>,
): Promise<T> {
  const port = await freePort();
  const command = twinbook(['serve', ...flags, '--port', String(port)], { ...variables, ...VARIABLES });
  command.args.unshift(...profileFlags(profiles));
  const component = await startComponent('serve', async () => ({
    command,
    port,
    ready: /Server listening/,
    stopSignal: 'KILL',
  }));
  const url = `http://${LOOPBACK}:${port}`;
  const client = new Client(url, TOKEN);
  try {
    await untilServing({ ...component, url });
    const result = await work({ pid: component.pid(), client });
    client.close();
    await component.terminate();
    return result;
  } catch (error) {
    console.error(troublesOf(component));
    throw error;
  } finally {
    client.close();
    await component.stop();
  }
}

function troublesOf({ logFile }: Component): string {
  const lines = readFileSync(logFile, 'utf8').split('\n');
  return lines
    .filter((line) => line && !/^\{"level":[1-4]0/.test(line))
    .slice(-20)
    .join('\n');
}

export interface Single extends Served {
  watch: Watch;
}

/** The single process, on a data folder. */
export const servingFolder = <T>(data: string, profiles: string | undefined, work: (single: Single) => Promise<T>) =>
  serving({ flags: ['--data', data], profiles }, async (served) =>
    work({ ...served, watch: await Watch.open(served.client) }),
  );

export async function inScratch<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const scratch = makeScratch('bench');
  try {
    return await work(scratch.path);
  } finally {
    scratch.remove();
  }
}
