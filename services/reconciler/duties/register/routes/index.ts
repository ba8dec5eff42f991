import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { addHolderRoutes } from './holder-routes';
import { addRegisterRoutes } from './register-routes';

export function addRoutes(app: App, reconciler: Reconciler): void {
  addRegisterRoutes(app, reconciler);
  addHolderRoutes(app, reconciler);
}
