import type { FirstToken } from '../../shared/platform/service/entry';
import type { Service } from '../../shared/platform/service/service';
import { ALL_FUNDS } from '../../shared/platform/store/fund-locks';
import { fundTransaction, type Reconciler } from './core/context/reconciler';
import { addInboxMetrics } from './core/inbox/counts';
import { CORE_ROUTES } from './core/routes';
import { calendarStatuses } from './core/routes/calendar-routes';
import { NO_FUND } from './core/schema/tables';
import { admitFirstAdministrator } from './core/settings/people';
import { addReconcilerMetrics } from './core/upkeep/metrics';
import { reconcilerBackground } from './reconciler-background';

export async function createReconciler(
  reconciler: Reconciler,
  { adminToken, onFirstToken }: FirstToken,
): Promise<Service> {
  const made = await reconciler.store.transaction(async (tx) => {
    await tx.lock([ALL_FUNDS]);
    return admitFirstAdministrator(fundTransaction(tx, reconciler, NO_FUND), adminToken);
  });
  if (made) onFirstToken(made);
  for (const { warning } of await calendarStatuses(reconciler.store, reconciler.now()))
    if (warning) reconciler.log.warn(warning);
  addReconcilerMetrics(reconciler);
  addInboxMetrics(reconciler);
  const ofDuties = await Promise.all(reconciler.duties.flatMap(({ routes }) => routes?.() ?? []));

  return {
    ...reconcilerBackground(reconciler),
    addRoutes(app) {
      for (const add of CORE_ROUTES) add(app, reconciler);
      for (const { addRoutes } of ofDuties) addRoutes(app, reconciler);
    },
  };
}
