import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { addBreachRoutes } from './breach-routes';
import { addLimitRoutes } from './limit-routes';
export function addRoutes(app: App, reconciler: Reconciler): void {
  addLimitRoutes(app, reconciler);
  addBreachRoutes(app, reconciler);
}
