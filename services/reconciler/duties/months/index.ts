import type { Duty } from '../../core/context/duty';
import { MONTH_TABLES_1 } from './storage/tables';
import { verifyMonths } from './verify';

/** Keeps each book's monthly sums, from which the fees and the periods are worked out. */
export const months: Duty = {
  name: 'months',
  migrations: { 1: MONTH_TABLES_1 },
  // The sums are served only through the fees and the periods.
  routes: null,
  approvals: [],
  // Months are stored when another duty asks for them, so a fund that needs none stores none.
  watch: null,
  // A stored month names the digest of its last day, and is ignored once that day is restated.
  rewind: null,
  verify: verifyMonths,
  dossier: null,
};
