import type { Environment } from '../../shared/platform/runtime/environment';
import type { Tx } from '../../shared/platform/store/store';
import type { Db } from './core/context/reconciler';
import { verifyRecord } from './core/record/verify-reconciler';
import { migrationsWith } from './core/schema/migrations';
import type { ReconcilerTables } from './core/schema/tables';
import { recoveryOf } from './core/upkeep/recovery';
import { resendAll } from './core/upkeep/resend';
import { DUTIES } from './duties';

// What is done to the reconciler's store as a whole, the duties' tables included.

export const RECONCILER_SCHEMA = { service: 'reconciler', migrations: migrationsWith(DUTIES) } as const;

export const verifyReconciler = (reader: Db) => verifyRecord(reader, DUTIES);

export const resendToBooks = (tx: Tx<ReconcilerTables>, now: () => number) => resendAll(tx, now, DUTIES);

export const reconcilerRecovery = (env: Environment) => recoveryOf({ ...env, duties: DUTIES });
