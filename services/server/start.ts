import type { Logger } from 'pino';
import { Registry } from 'prom-client';
import { must } from '../../shared/base/collections';
import { InputError, messageOf } from '../../shared/base/input-error';
import { peerOf } from '../../shared/platform/bus/in-process';
import type { App } from '../../shared/platform/http/app';
import { LocalLive } from '../../shared/platform/live/live';
import type { Environment, ServiceName } from '../../shared/platform/runtime/environment';
import { Loop } from '../../shared/platform/runtime/loop';
import type { Service } from '../../shared/platform/service/service';
import { migrate } from '../../shared/platform/store/migrate';
import { ThreadLock } from '../../shared/platform/threads/thread-lock';
import type { Entry } from './entries';
import { ENTRIES, serviceOptions } from './entries';
import type { Settings } from './environment';
import { warnOfLostConnection } from './log';
import { LocalRunner, type Runner } from './runner';
import { appOf } from './service-app';
import { connectPeers, ServiceThread, type ThreadOptions } from './service-thread';
import { openDatabase, openEmbedded } from './stores';

export interface StartOptions {
  /** All three services on a data folder, or one on `settings.databaseUrl`. */
  run: { data: string } | { service: ServiceName };
  host: string;
  port: number;
  settings: Settings;
  log: Logger;
  onFirstToken(secret: string): void;
  /** Gives each service a thread for its background. Threads ignore `now` and `drain`, so leave this out to use those. */
  threads?: ThreadOptions;
  now?: () => number;
}

export interface Running {
  app: App;
  url: string;
  services: Service[];
  metrics: Registry;
  /** Runs every job on this thread until none has anything to do. */
  drain(): Promise<void>;
  stop(): Promise<void>;
}

type OnStop = (close: () => unknown) => void;

/** The reconciler comes first, because callers are looked up in the first store, and it owns the users and tokens. */
const ALL: ServiceName[] = ['reconciler', 'manager-book', 'custodian-book'];

/** Starts the services of one process. If any part fails, those that had started are stopped. */
export async function start(options: StartOptions): Promise<Running> {
  const closers: (() => unknown)[] = [];
  const stop = async () => {
    for (const close of closers.splice(0).reverse()) await close();
  };
  try {
    return { ...(await assemble(options, (close) => closers.push(close))), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function assemble(options: StartOptions, onStop: OnStop): Promise<Omit<Running, 'stop'>> {
  const { run, settings, log, now = Date.now, host, port, threads } = options;
  const redis = settings.redisUrl
    ? new (await import('../../shared/platform/live/redis-live.js')).RedisLive(settings.redisUrl, settings.prefix, log)
    : undefined;
  onStop(() => redis?.close());
  const env: Environment = { now, log, metrics: new Registry(), live: redis ?? new LocalLive() };
  let url = '';

  if ('data' in run) onStop((await import('../../shared/platform/store/folder-lock.js')).lockFolder(run.data));
  const opened: { entry: Entry; service: Service; writeLock: ThreadLock }[] = [];
  for (const name of 'data' in run ? ALL : [run.service]) {
    const entry = await ENTRIES[name]();
    const writeLock = new ThreadLock();
    const service = await openService(entry, writeLock, env, options, () => url, onStop);
    opened.push({ entry, service, writeLock });
  }
  const services = opened.map(({ service }) => service);

  const localRunners = threads
    ? []
    : opened.map(({ entry, service }) => new LocalRunner(entry, service, services.map(peerOf), env, settings));
  const peersOf = connectPeers(threads ? services : []);
  const workers = opened.flatMap(({ service, writeLock }) => {
    const embedded = 'data' in run ? { folder: run.data, writeLock: writeLock.memory } : undefined;
    const data = { service: service.name, settings, embedded, peers: peersOf(service) };
    return threads ? new ServiceThread(service, env, data, threads) : [];
  });
  const runners: Runner[] = [...localRunners, ...workers];
  onStop(() => Promise.all(workers.map((each) => each.close())));
  onStop(() => Promise.all(runners.map((each) => each.stop())));

  const app = await appOf({ services, runners, workers, env, settings, redis });
  url = await app.listen({ host, port }).catch((error) => {
    throw new InputError('port-unusable', `cannot listen on ${host} port ${port}: ${messageOf(error)}`);
  });
  onStop(() => app.close());
  await Promise.all(runners.map((each) => each.begin(url)));
  return {
    app,
    url,
    services,
    metrics: env.metrics,
    drain: () => Loop.drain(localRunners.flatMap(({ loops }) => loops)),
  };
}

async function openService(
  entry: Entry,
  writeLock: ThreadLock,
  env: Environment,
  { run, settings, threads, onFirstToken }: StartOptions,
  listeningAt: () => string,
  onStop: OnStop,
): Promise<Service> {
  try {
    const store = await ('data' in run
      ? openEmbedded(run.data, entry.service, { writeLock, checkpoints: !threads })
      : openDatabase(must(settings.databaseUrl, 'a database'), warnOfLostConnection(env.log)));
    onStop(() => store.close());
    await migrate(store, entry);
    return await entry.create(store, env, {
      ...serviceOptions(settings, listeningAt),
      adminToken: settings.adminToken,
      onFirstToken,
    });
  } catch (error) {
    const source = 'data' in run ? `the data folder ${run.data}` : 'the database of TWINBOOK_DATABASE_URL';
    throw new InputError('store-unusable', `cannot use ${source}: ${messageOf(error)}`);
  }
}
