import type { App } from '../../../../shared/platform/http/app';
import type { Reconciler } from '../context/reconciler';
import { addAlertRoutes } from './alert-routes';
import { addApprovalRoutes } from './approval-routes';
import { addAttachmentRoutes } from './attachment-routes';
import { addAuditRoutes } from './audit-routes';
import { addBreakRoutes } from './break-routes';
import { addCalendarRoutes } from './calendar-routes';
import { addComparisonRoutes } from './comparison-routes';
import { addConsoleRoutes } from './console-routes';
import { addDayRoutes } from './day-routes';
import { addExportRoutes } from './export-routes';
import { addFundRoutes } from './fund-routes';
import { addInboxRoutes } from './inbox-routes';
import { addInboxSendingRoutes } from './inbox-sending-routes';
import { addLiveRoutes } from './live-routes';
import { addMappingRoutes } from './mapping-routes';
import { addPeopleRoutes } from './people-routes';
import { addProposalRoutes } from './proposal-routes';
import { addRefusedMessageRoutes } from './refused-routes';
import { addRepeatRoutes } from './repeat-routes';
import { addSessionRoutes } from './session-routes';
import { addSuggestionRoutes } from './suggestion-routes';
import { addTermsRoutes } from './terms-routes';
import { addUnknownFundRoutes } from './unknown-fund-routes';
import { addUploadRoutes } from './upload-routes';
import { addValuationRoutes } from './valuation-routes';

export const CORE_ROUTES: ((app: App, reconciler: Reconciler) => void)[] = [
  addTermsRoutes,
  addCalendarRoutes,
  addFundRoutes,
  addDayRoutes,
  addRepeatRoutes,
  addValuationRoutes,
  addBreakRoutes,
  addAttachmentRoutes,
  addSuggestionRoutes,
  addProposalRoutes,
  addApprovalRoutes,
  addPeopleRoutes,
  addAlertRoutes,
  addAuditRoutes,
  addLiveRoutes,
  addSessionRoutes,
  addConsoleRoutes,
  addComparisonRoutes,
  addUploadRoutes,
  addInboxSendingRoutes,
  addInboxRoutes,
  addUnknownFundRoutes,
  addMappingRoutes,
  addExportRoutes,
  addRefusedMessageRoutes,
];
