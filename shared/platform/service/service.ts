import type { Endpoint } from '../bus/endpoint';
import type { App } from '../http/app';
import type { Job } from '../runtime/job';

/** Heavy work that routes ask for. It may be done on another thread, so arguments and results must be plain data. */
export type Tasks = Record<string, (...args: never[]) => Promise<unknown>>;

/** A service without its routes, which is all that its own thread needs. */
export interface Background<Own extends Tasks = Tasks> extends Endpoint {
  jobs: Record<string, Job>;
  tasks: Own;
}

/** A service with its routes. The single process and the cluster run the same three. */
export interface Service<Own extends Tasks = Tasks> extends Background<Own> {
  /** The routes call `tasks` in place of the service's own, if those run on another thread. */
  addRoutes(app: App, tasks?: Own): void;
}
