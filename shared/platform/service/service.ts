import type { Endpoint } from '../bus/endpoint';
import type { App } from '../http/app';
import type { Environment, ServiceName } from '../runtime/environment';
import type { Job } from '../runtime/job';
import type { CommonTables } from '../store/common-tables';
import type { Schema } from '../store/migrate';
import type { Store } from '../store/store';

/** Heavy work that routes ask for. It may be done on another thread, so arguments and results must be plain data. */
export type Tasks = Record<string, (...args: never[]) => Promise<unknown>>;

/** A service without its routes, which is all that its own thread needs. */
export interface Background<Own extends Tasks = Tasks> extends Endpoint {
  jobs: Record<string, Job>;
  tasks: Own;
}

/** A service, apart from how it is run. The single process and the cluster drive the same three. */
export interface Service extends Background {
  /** `tasks` stand in for the service's own, where those are done elsewhere. */
  addRoutes(app: App, tasks?: Tasks): void;
}

/** What it takes to start a service on a database. */
export interface ServiceDefinition extends Schema {
  service: ServiceName;
  /** The store must have been migrated to this schema. */
  create(store: Store<CommonTables>, env: Environment): Promise<Service>;
}
