import type { ServiceDefinition } from '../../shared/platform/service/service';
import { ALL_FUNDS } from '../../shared/platform/store/fund-locks';
import { type AlertOptions, fundTransaction } from './core/context/reconciler';
import { CORE_ROUTES } from './core/routes';
import { calendarStatuses } from './core/routes/calendar-routes';
import { NO_FUND } from './core/schema/tables';
import { admitFirstAdministrator } from './core/settings/people';
import { addReconcilerMetrics } from './core/upkeep/metrics';
import { reconcilerCore, reconcilerOf } from './reconciler-core';
import { RECONCILER_SCHEMA } from './reconciler-upkeep';

export interface ReconcilerOptions extends AlertOptions {
  adminToken?: string;
  /** Called at most once in a database's life, with the token that was made because none was given. */
  onFirstToken(secret: string): void;
}

export const defineReconciler = ({ adminToken, onFirstToken, ...alerting }: ReconcilerOptions): ServiceDefinition => ({
  ...RECONCILER_SCHEMA,
  async create(store, env) {
    const reconciler = reconcilerOf(alerting, store, env);
    const made = await reconciler.store.transaction(async (tx) => {
      await tx.lock([ALL_FUNDS]);
      return admitFirstAdministrator(fundTransaction(tx, reconciler, NO_FUND), adminToken);
    });
    if (made) onFirstToken(made);
    for (const { warning } of await calendarStatuses(reconciler.store, env.now())) if (warning) env.log.warn(warning);
    addReconcilerMetrics(reconciler);
    const ofDuties = await Promise.all(reconciler.duties.map((duty) => duty.routes()));

    return {
      ...reconcilerCore(reconciler),
      addRoutes(app) {
        for (const add of CORE_ROUTES) add(app, reconciler);
        for (const { addRoutes } of ofDuties) addRoutes(app, reconciler);
      },
    };
  },
});
