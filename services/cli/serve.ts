import type { Logger } from 'pino';
import { collectDefaultMetrics } from 'prom-client';
import { InputError } from '../../shared/base/input-error';
import type { ServiceName } from '../../shared/platform/service/service';
import { readSettings, VariableReader } from '../server/environment';
import { createLog, standardOutput } from '../server/log';
import { type Running, type StartOptions, start } from '../server/start';
import { EXIT } from './exit';

/** How long a stop waits for work in hand. Whatever is cut short was never acknowledged, and is done again. */
const STOP_TIMEOUT_MS = 25_000;

export interface ServeOptions {
  data?: string;
  service?: ServiceName;
  host: string;
  port: number;
}

function runOf({ data, service }: ServeOptions): StartOptions['run'] {
  if (data !== undefined && service === undefined) return { data };
  if (service === undefined || data !== undefined) {
    throw new InputError('usage', 'serve needs either --data DIR, for all three services, or --service NAME, for one');
  }
  const read = new VariableReader(process.env);
  for (const name of ['KAFKA_BROKERS', 'DATABASE_URL']) read.required(name, 'for serve --service');
  return { service };
}

export async function serve(options: ServeOptions): Promise<void> {
  const { host, port } = options;
  const run = runOf(options);
  const settings = readSettings(process.env);
  const logs = standardOutput();
  const log = createLog(settings.logLevel, logs);
  const onDeath = (service: ServiceName, err: Error) => {
    log.fatal({ err, service }, "a service's thread died, so the process ends");
    console.error(`twinbook: the thread of the ${service} died: ${err.message}`);
    process.exit(EXIT.unusable);
  };
  // It goes to the terminal and not through the logger, as logs are often shipped and kept.
  const onFirstToken = (secret: string) =>
    process.stderr.write(`The administrator's token, shown only this once: ${secret}\n`);
  const signalled = stopSignal();
  const running = await start({ run, host, port, settings, log, onFirstToken, threads: { logs, onDeath } });
  collectDefaultMetrics({ register: running.metrics });
  await stopOn(signalled, running, log);
}

/** Resolves at the first SIGTERM or SIGINT. Call it before starting, so that an early one is not the default kill. */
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
