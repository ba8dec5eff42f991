import { ADMINISTRATORS } from '../../contracts/api/access';
import type { App } from '../../shared/platform/http/app';
import { addRefusedRoutes } from '../../shared/platform/http/refused-routes';
import type { ServiceDefinition } from '../../shared/platform/service/service';
import { ALL_FUNDS, lockFunds } from '../../shared/platform/store/fund-locks';
import { commonTables, serviceTables } from '../../shared/platform/store/retype';
import { type AlertOptions, fundTransaction, type Reconciler } from './core/context/reconciler';
import { addAlertRoutes } from './core/routes/alert-routes';
import { addApprovalRoutes } from './core/routes/approval-routes';
import { addAttachmentRoutes } from './core/routes/attachment-routes';
import { addAuditRoutes } from './core/routes/audit-routes';
import { addBreakRoutes } from './core/routes/break-routes';
import { addCalendarRoutes, calendarStatuses } from './core/routes/calendar-routes';
import { addComparisonRoutes } from './core/routes/comparison-routes';
import { addConsoleRoutes } from './core/routes/console-routes';
import { addDayRoutes } from './core/routes/day-routes';
import { addExportRoutes } from './core/routes/export-routes';
import { addFundRoutes } from './core/routes/fund-routes';
import { addLiveRoutes } from './core/routes/live-routes';
import { addMappingRoutes } from './core/routes/mapping-routes';
import { addPeopleRoutes } from './core/routes/people-routes';
import { addRemedyRoutes } from './core/routes/remedy-routes';
import { addRepeatRoutes } from './core/routes/repeat-routes';
import { addSessionRoutes } from './core/routes/session-routes';
import { addTermsRoutes } from './core/routes/terms-routes';
import { addUploadRoutes } from './core/routes/upload-routes';
import { addValuationRoutes } from './core/routes/valuation-routes';
import { NO_FUND, RECONCILER_MIGRATIONS } from './core/schema/tables';
import { admitFirstAdministrator } from './core/settings/people';
import { addReconcilerMetrics } from './core/upkeep/metrics';
import { addDistributionRoutes } from './duties/distributions/routes';
import { addFeeRoutes } from './duties/fees/routes';
import { noteUnreadable } from './duties/instructions/conditions';
import { addDeskRoutes } from './duties/instructions/desk-routes';
import { addInstructionRoutes } from './duties/instructions/instruction-routes';
import { INSTRUCTIONS_TOPIC, retryInstruction } from './duties/instructions/topic';
import { addBreachRoutes } from './duties/limits/breach-routes';
import { addLimitRoutes } from './duties/limits/limit-routes';
import { addLotRoutes } from './duties/lots/routes';
import { addPeriodRoutes } from './duties/periods/routes';
import { addHolderRoutes } from './duties/register/holder-routes';
import { addRegisterRoutes } from './duties/register/register-routes';
import { reconcilerCore, reconcilerOf } from './reconciler-core';

export interface ReconcilerOptions extends AlertOptions {
  adminToken?: string;
  /** Called at most once in a database's life, with the token that was made because none was given. */
  onFirstToken(secret: string): void;
}

const ROUTES: ((app: App, reconciler: Reconciler) => void)[] = [
  addTermsRoutes,
  addCalendarRoutes,
  addFundRoutes,
  addDayRoutes,
  addRepeatRoutes,
  addValuationRoutes,
  addDistributionRoutes,
  addLotRoutes,
  addFeeRoutes,
  addPeriodRoutes,
  addRegisterRoutes,
  addHolderRoutes,
  addBreakRoutes,
  addAttachmentRoutes,
  addRemedyRoutes,
  addApprovalRoutes,
  addPeopleRoutes,
  addAlertRoutes,
  addAuditRoutes,
  addLiveRoutes,
  addSessionRoutes,
  addConsoleRoutes,
  addComparisonRoutes,
  addUploadRoutes,
  addMappingRoutes,
  addExportRoutes,
  addLimitRoutes,
  addBreachRoutes,
  addInstructionRoutes,
  addDeskRoutes,
  (app, reconciler) =>
    addRefusedRoutes(app, {
      path: '/v1/refused',
      tag: 'operations',
      senders: ADMINISTRATORS,
      store: commonTables(reconciler.store),
      retry: async (tx, { topic, fund, body, origin }, user) =>
        topic === INSTRUCTIONS_TOPIC
          ? retryInstruction(fundTransaction(serviceTables(tx), reconciler, fund, user.name), body, origin)
          : "it is not a book's message, and only the books should write to that topic",
      async settle(tx, { fund }, change) {
        await lockFunds(tx, [fund]);
        await change();
        await noteUnreadable(fundTransaction(serviceTables(tx), reconciler, fund));
      },
    }),
];

export const RECONCILER_SCHEMA = { service: 'reconciler', migrations: RECONCILER_MIGRATIONS } as const;

export const defineReconciler = ({ adminToken, onFirstToken, ...alerting }: ReconcilerOptions): ServiceDefinition => ({
  ...RECONCILER_SCHEMA,
  async create(store, env) {
    const reconciler = reconcilerOf(alerting, store, env);
    const made = await reconciler.store.transaction(async (tx) => {
      await tx.lock([ALL_FUNDS]);
      return admitFirstAdministrator(fundTransaction(tx, env, NO_FUND), adminToken);
    });
    if (made) onFirstToken(made);
    for (const { warning } of await calendarStatuses(reconciler.store, env.now())) if (warning) env.log.warn(warning);
    addReconcilerMetrics(reconciler);

    return {
      ...reconcilerCore(reconciler),
      addRoutes(app) {
        for (const add of ROUTES) add(app, reconciler);
      },
    };
  },
});
