import type { Duty } from '../../core/context/duty';
import { DISTRIBUTIONS_SUBJECT, recordChecks } from './records';
import { watchDistributions } from './watch';

/** Checks each distribution against the distributable profit, for the custodian to sign. */
export const distributions: Duty = {
  name: 'distributions',
  // Its only record is the audit chain, and a day that is reconciled again is checked again.
  migrations: {},
  routes: () => import('./routes.js'),
  approvals: [],
  watch: watchDistributions,
  rewind: null,
  verify: null,
  dossier: async () => ({ subjects: [DISTRIBUTIONS_SUBJECT] }),
  afterDay: (tx, { rules, days, reportVersion }) => recordChecks(tx, rules, days, reportVersion),
};
