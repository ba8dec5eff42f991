import { ConsentRequest, ListRequest, RulingRequest, SignOffRequest } from '../../../../contracts/duties/changes';
import { watching } from '../../../../shared/platform/runtime/job';
import { dutyChange } from '../../core/context/change-kind';
import type { Duty } from '../../core/context/duty';
import { followTerms } from './actions/follow-terms';
import { queueRecheck, recheckOtherFunds } from './actions/recheck-other-funds';
import { consentChange, listChange, rulingChange, signOffChange } from './approvals';
import { limitsDossier } from './dossier';
import { rewindLimits } from './storage/checks';
import { LIMIT_TABLES_1 } from './storage/tables';
import { verifyLimits } from './verify';
import { watchLimits } from './watch';
import { withholdFromNotice } from './withholding/alerts';

/** Checks each of the custodian's closes against the investment limits in the terms, and follows each breach. */
export const limits: Duty = {
  name: 'limits',
  migrations: { 1: LIMIT_TABLES_1 },
  routes: () => import('./routes/add-routes.js'),
  approvals: [
    dutyChange(ListRequest, listChange),
    dutyChange(ConsentRequest, consentChange),
    dutyChange(RulingRequest, rulingChange),
    dutyChange(SignOffRequest, signOffChange),
  ],
  watch: watchLimits,
  watchesFirst: true,
  rewind: rewindLimits,
  verify: verifyLimits,
  dossier: limitsDossier,
  async afterBookChange(tx, side, since) {
    if (side === 'custodian') await queueRecheck(tx, since);
  },
  afterTermsChange: followTerms,
  custodianTerms: (terms) => [terms?.limits ?? [], terms?.supervision ?? {}, terms?.manager ?? ''],
  withholdFromAlert: withholdFromNotice,
  // The job `families` passes a change in one of a manager's funds on to the others.
  jobs: (reconciler) => ({ families: watching('limit_wakes', () => recheckOtherFunds(reconciler)) }),
};
