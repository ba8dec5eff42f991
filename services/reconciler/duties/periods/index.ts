import type { Duty } from '../../core/context/duty';
import { STATEMENTS_SUBJECT } from './storage/acts';
import { verifyPeriods } from './verify';
import { watchPeriods } from './watch';

/** Compares both books' financial statements, and follows their sign-off. */
export const periods: Duty = {
  name: 'periods',
  // It has no table. Statements are worked out from the months, and sign-offs are on the audit chain.
  migrations: {},
  routes: () => import('./routes/index.js'),
  approvals: [],
  watch: watchPeriods,
  // A sign-off names the digests of its figures, so a restatement that changes them puts it out of date.
  rewind: null,
  verify: verifyPeriods,
  dossier: async () => ({ subjects: [STATEMENTS_SUBJECT] }),
};
