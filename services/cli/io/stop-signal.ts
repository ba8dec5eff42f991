import type { Logger } from 'pino';
import type { Running } from '../../server/start';

/** How long a stop waits for work in hand. Whatever is cut short was never acknowledged, and is done again. */
const STOP_TIMEOUT_MS = 25_000;

/** Resolves at the first SIGTERM or SIGINT. Call it before starting, or an early signal kills the process outright. */
export const stopSignal = (): Promise<string> =>
  new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, () => resolve(signal));
  });

export async function stopOn(signalled: Promise<string>, running: Running, log: Logger): Promise<void> {
  log.info({ signal: await signalled }, 'stopping');
  // This also ends a process that a library's timer would keep alive after everything is closed.
  const exitIn = (ms: number) => setTimeout(() => process.exit(), ms).unref();
  exitIn(STOP_TIMEOUT_MS);
  await running.stop();
  log.info('stopped');
  exitIn(1000);
}
