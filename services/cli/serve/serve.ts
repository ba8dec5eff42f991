import { collectDefaultMetrics } from 'prom-client';
import { InputError } from '../../../shared/base/input-error';
import type { ServiceName } from '../../../shared/platform/runtime/environment';
import { readSettings, VariableReader } from '../../server/environment';
import { createLog, standardOutput } from '../../server/log';
import { type StartOptions, start } from '../../server/start';
import { EXIT } from '../io/exit';
import { stopOn, stopSignal } from '../io/stop-signal';

export interface ServeOptions {
  data?: string;
  service?: ServiceName;
  inbox?: string;
  host: string;
  port: number;
}

function runOf({ data, service, inbox }: ServeOptions): StartOptions['run'] {
  if (inbox !== undefined && (!inbox.trim() || (service ?? 'reconciler') !== 'reconciler'))
    throw new InputError('usage', '--inbox needs a folder, and goes with --data or with --service reconciler');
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
  const settings = readSettings({ ...process.env, TWINBOOK_INBOX: options.inbox ?? process.env.TWINBOOK_INBOX });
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
