import type { ServiceEntry } from '../../shared/platform/service/entry';
import { serviceStore } from '../../shared/platform/store/retype';
import type { Duty } from './core/context/duty';
import type { ReconcilerOptions } from './core/context/reconciler';
import { migrationsWith } from './core/schema/migrations';
import { DUTIES } from './duties';
import { reconcilerBackground, reconcilerOf } from './reconciler-background';
import type { ReconcilerUpkeep } from './reconciler-upkeep';

export type { ReconcilerOptions };

/** The reconciler as a service. Its schema, background, routes, recovery and upkeep all follow from `duties`. */
export const defineReconciler = (duties: readonly Duty[]): ServiceEntry<ReconcilerOptions, ReconcilerUpkeep> => ({
  service: 'reconciler',
  migrations: migrationsWith(duties),
  background: (store, env, options) => reconcilerBackground(reconcilerOf(duties, store, env, options)),
  create: async (store, env, options) =>
    (await import('./reconciler-service.js')).createReconciler(reconcilerOf(duties, store, env, options), options),
  recovery: async (env) => (await import('./core/upkeep/recovery.js')).recoveryOf({ ...env, duties }),
  upkeep: async (store) => (await import('./reconciler-upkeep.js')).reconcilerUpkeep(duties, serviceStore(store)),
});

export const reconcilerEntry = defineReconciler(DUTIES);
