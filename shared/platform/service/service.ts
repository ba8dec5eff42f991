import type { Kysely } from 'kysely';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Topic } from '../../../contracts/topics/messages';
import type { App } from '../http/app';
import type { Live } from '../live/live';
import type { CommonTables } from '../store/common-tables';
import type { Schema } from '../store/migrate';
import type { Reader, Store, Tx } from '../store/store';

export const SERVICES = ['manager-book', 'custodian-book', 'reconciler'] as const;
export type ServiceName = (typeof SERVICES)[number];

/** What the process gives a service. */
export interface Environment {
  /** Milliseconds since 1970. Nothing else in a service reads the time, so a test can control it. */
  now: () => number;
  log: Logger;
  metrics: Registry;
  live: Live;
}

export interface Message {
  value: Buffer | null;
  /** Where it came from, in words that let an operator find it. */
  origin: string;
}

/** A message may come more than once and in any order, and must still act once. */
export type Handler = (tx: Tx<CommonTables>, messages: Message[]) => Promise<void>;

/** Background work. It does one small step, and says whether it found anything to do. */
export interface Job {
  (): Promise<boolean>;
  /** Where it finds its work. A commit that writes to this table wakes it. */
  table: string;
}

export const watching = (table: string, step: () => Promise<boolean>): Job => Object.assign(() => step(), { table });

/** Heavy work that routes ask for. It may be done on another thread, so arguments and results must be plain data. */
export type Tasks = Record<string, (...args: never[]) => Promise<unknown>>;

/** A service without its routes, which is all that its own thread needs. */
export interface Core<Own extends Tasks = Tasks> {
  name: ServiceName;
  store: Store<CommonTables>;
  consumes: ReadonlyMap<Topic, Handler>;
  produces: readonly Topic[];
  jobs: Record<string, Job>;
  tasks: Own;
}

/** A service, apart from how it is run. The single process and the cluster drive the same three. */
export interface Service extends Core {
  /** `tasks` stand in for the service's own, where those are done elsewhere. */
  addRoutes(app: App, tasks?: Tasks): void;
}

// Kysely's types do not let a database stand for a subset of its tables, or the reverse, so these say it for them.
type Retyped<Handle, DB> = Handle extends { transaction: unknown }
  ? Store<DB>
  : Handle extends { lock: unknown }
    ? Tx<DB>
    : Reader<DB>;

/** A service's store, transaction or reader, as the code that all services share sees it. */
export const common = <Handle extends { db: Pick<Kysely<never>, 'introspection'> }>(handle: Handle) =>
  handle as unknown as Retyped<Handle, CommonTables>;

/** The way back. A service is only ever given its own store, and transactions of it. */
export const own = <DB extends CommonTables>(tx: Tx<CommonTables>) => tx as unknown as Tx<DB>;
export const ownStore = <DB extends CommonTables>(store: Store<CommonTables>) => store as unknown as Store<DB>;

/** What it takes to start a service on a database. */
export interface ServiceDefinition extends Schema {
  service: ServiceName;
  /** The store must have been migrated to this schema. */
  create(store: Store<CommonTables>, env: Environment): Promise<Service>;
}
