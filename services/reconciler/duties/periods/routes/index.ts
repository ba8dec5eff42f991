import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { addPeriodRoutes } from './period-routes';
import { addSignOffRoutes } from './sign-off-routes';

export function addRoutes(app: App, reconciler: Reconciler): void {
  addPeriodRoutes(app, reconciler);
  addSignOffRoutes(app, reconciler);
}
