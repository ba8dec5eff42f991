import type { Duty } from '../../core/context/duty';
import { lotsCheck } from './day-check';
import { exportLots } from './report-export';

/** Checks the floating fees and refunds that the registrar has worked out for each redeemed lot. */
export const lots: Duty = {
  name: 'lots',
  // It keeps nothing of its own. Its figures are in the carries and reports, which the core rewinds, verifies and files.
  migrations: {},
  routes: () => import('./routes.js'),
  approvals: [],
  watch: null,
  rewind: null,
  verify: null,
  dossier: null,
  dayCheck: lotsCheck,
  exportReport: exportLots,
};
