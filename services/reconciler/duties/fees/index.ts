import type { Duty } from '../../core/context/duty';
import { FEES_SUBJECT } from './storage/acceptances';
import { watchFees } from './watch';

/** Checks each month's fees and their payment. */
export const fees: Duty = {
  name: 'fees',
  // It has no table. Fees are worked out from the months, and acceptances are on the audit chain.
  migrations: {},
  routes: () => import('./routes.js'),
  approvals: [],
  watch: watchFees,
  rewind: null,
  verify: null,
  dossier: async () => ({ subjects: [FEES_SUBJECT] }),
};
