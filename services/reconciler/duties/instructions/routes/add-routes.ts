import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { addCashRoutes } from './cash-routes';
import { addInstructionRoutes } from './instruction-routes';
import { addNoticeRoutes } from './notice-routes';
export function addRoutes(app: App, reconciler: Reconciler): void {
  addInstructionRoutes(app, reconciler);
  addNoticeRoutes(app, reconciler);
  addCashRoutes(app, reconciler);
}
