import { ConsentRequest, ListRequest, RulingRequest, SignOffRequest } from '../../../../contracts/duties/changes';
import { watching } from '../../../../shared/platform/runtime/job';
import { dutyChange } from '../../core/context/change-kind';
import type { Duty } from '../../core/context/duty';
import { rulingChange } from './breaches';
import { enrol, passOnChanges, wakeFamily } from './family';
import { consentChange, listChange } from './lists';
import { signOffChange } from './sign-offs';
import { rewindLimits } from './stored';
import { LIMIT_TABLES_1 } from './tables';
import { limitsDossier, verifyLimits } from './upkeep';
import { watchLimits } from './watch';
import { withholdFromNotice } from './withheld-alerts';

/** Holds each of the custodian's closes to the investment limits in the terms, and follows each breach. */
export const limits: Duty = {
  name: 'limits',
  migrations: { 1: LIMIT_TABLES_1 },
  routes: () => import('./routes.js'),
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
    if (side === 'custodian') await wakeFamily(tx, since);
  },
  afterTermsChange: enrol,
  custodianTerms: (terms) => [terms?.limits ?? [], terms?.supervision ?? {}, terms?.manager ?? ''],
  withholdFromAlert: withholdFromNotice,
  jobs: (reconciler) => ({ families: watching('limit_wakes', () => passOnChanges(reconciler)) }),
};
