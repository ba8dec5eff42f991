import { ADMINISTRATORS } from '../../contracts/access';
import type { App } from '../../shared/http/app';
import { addRefusedRoutes } from '../../shared/http/refused-routes';
import { ALL_FUNDS, lockFunds } from '../../shared/service/fund-queue';
import { common, own, type ServiceDefinition } from '../../shared/service/service';
import { noteUnreadable } from './instructions/conditions';
import { INSTRUCTIONS_TOPIC, retryInstruction } from './instructions/topic';
import { addReconcilerMetrics } from './metrics';
import { admitFirstAdministrator } from './people';
import { type AlertOptions, type Reconciler, workOn } from './reconciler';
import { reconcilerCore, reconcilerOf } from './reconciler-core';
import { addAlertRoutes } from './routes/alert-routes';
import { addApprovalRoutes } from './routes/approval-routes';
import { addAttachmentRoutes } from './routes/attachment-routes';
import { addAuditRoutes } from './routes/audit-routes';
import { addBreachRoutes } from './routes/breach-routes';
import { addBreakRoutes } from './routes/break-routes';
import { addCalendarRoutes, calendarStatuses } from './routes/calendar-routes';
import { addComparisonRoutes } from './routes/comparison-routes';
import { addConsoleRoutes } from './routes/console-routes';
import { addDayRoutes } from './routes/day-routes';
import { addDeskRoutes } from './routes/desk-routes';
import { addDistributionRoutes } from './routes/distribution-routes';
import { addExportRoutes } from './routes/export-routes';
import { addFeeRoutes } from './routes/fee-routes';
import { addFundRoutes } from './routes/fund-routes';
import { addHolderRoutes } from './routes/holder-routes';
import { addInstructionRoutes } from './routes/instruction-routes';
import { addLimitRoutes } from './routes/limit-routes';
import { addLiveRoutes } from './routes/live-routes';
import { addLotRoutes } from './routes/lot-routes';
import { addMappingRoutes } from './routes/mapping-routes';
import { addPeopleRoutes } from './routes/people-routes';
import { addPeriodRoutes } from './routes/period-routes';
import { addRegisterRoutes } from './routes/register-routes';
import { addRemedyRoutes } from './routes/remedy-routes';
import { addRepeatRoutes } from './routes/repeat-routes';
import { addSessionRoutes } from './routes/session-routes';
import { addTermsRoutes } from './routes/terms-routes';
import { addUploadRoutes } from './routes/upload-routes';
import { addValuationRoutes } from './routes/valuation-routes';
import { NO_FUND, RECONCILER_MIGRATIONS } from './tables';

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
      store: common(reconciler.store),
      retry: async (tx, { topic, fund, body, origin }, user) =>
        topic === INSTRUCTIONS_TOPIC
          ? retryInstruction(workOn(own(tx), reconciler, fund, user.name), body, origin)
          : "it is not a book's message, and only the books should write to that topic",
      async settle(tx, { fund }, change) {
        await lockFunds(tx, [fund]);
        await change();
        await noteUnreadable(workOn(own(tx), reconciler, fund));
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
      return admitFirstAdministrator(workOn(tx, env, NO_FUND), adminToken);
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
