import type { Duty } from '../../core/context/duty';
import { NEVER } from '../../core/context/duty';
import { STATEMENTS_SUBJECT } from './acts';
import { PERIOD_TABLES_1 } from './tables';
import { verifyPeriods } from './verify-periods';
import { watchPeriods } from './watch';

/** Compares both books' financial statements, and follows their sign-off. */
export const periods: Duty = {
  name: 'periods',
  migrations: { 1: PERIOD_TABLES_1 },
  routes: () => import('./routes.js'),
  approvals: [],
  watch: async (tx, view) => ((await watchPeriods(tx, view)) ? tx.nowMs : NEVER),
  // A month's sums name the digest of their last day, and hold only while that day stands.
  rewind: null,
  verify: verifyPeriods,
  dossier: async () => ({ subjects: [STATEMENTS_SUBJECT] }),
};
