import type { Duty } from '../../core/context/duty';
import { FEES_SUBJECT } from './acceptances';

/** Checks each month's fees and their payment. */
export const fees: Duty = {
  name: 'fees',
  migrations: {},
  routes: () => import('./routes.js'),
  approvals: [],
  watch: null,
  rewind: null,
  verify: null,
  dossier: async () => ({ subjects: [FEES_SUBJECT] }),
};
