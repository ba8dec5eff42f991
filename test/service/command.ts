import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ADMIN, clientOf, eventually, overHttp } from './harness';

const MAIN = join(__dirname, '../../dist/services/cli/main.js');
const withOnly = (variables) => ({ PATH: process.env.PATH, ...variables });

/** Runs the built command to its end. */
export const twinbook = (args, variables = {}) =>
  new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) => {
    execFile(
      process.execPath,
      [MAIN, ...args],
      { env: withOnly(variables), maxBuffer: 1 << 28 },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });

/** Starts the built command, and waits until it has printed its address. */
export const spawnServer = (args, variables: object = { TWINBOOK_ADMIN_TOKEN: ADMIN }) =>
  untilListening(spawn(process.execPath, [MAIN, ...args], { env: withOnly(variables) }));

export async function untilListening(child) {
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  const exited = once(child, 'close');
  const stop = async (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return (await exited)[0];
  };
  const url = await eventually(() => {
    const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(printed.stdout) ?? [];
    if (!address) throw new Error(`no address yet: ${printed.stderr}`);
    return address;
  }).catch(async (error) => {
    await stop('SIGKILL');
    throw error;
  });
  return { url, pid: child.pid, printed, exited, stop, admin: clientOf(overHttp(() => url)) };
}
