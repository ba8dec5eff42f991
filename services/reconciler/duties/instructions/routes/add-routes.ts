import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { addDeskRoutes } from './cash-routes';
import { addInstructionRoutes } from './instruction-routes';
export function addRoutes(app: App, reconciler: Reconciler): void {
  addInstructionRoutes(app, reconciler);
  addDeskRoutes(app, reconciler);
}
