import { WaiverRequest } from '../../../../contracts/duties/changes';
import { dutyChange } from '../../core/context/change-kind';
import type { Duty } from '../../core/context/duty';
import { doubtRegisters, noteOccasions } from './register-days';
import { subjectOfRegister } from './standing';
import { REGISTER_TABLES_1 } from './tables';
import { verifyRegisters } from './verify-registers';
import { registerWaiver } from './waiver';
import { watchRegisters } from './watch-registers';

/** Keeps the snapshots of the holder register that the terms call for, and holds their units to both books. */
export const register: Duty = {
  name: 'register',
  migrations: { 1: REGISTER_TABLES_1 },
  routes: () => import('./routes.js'),
  approvals: [dutyChange(WaiverRequest, registerWaiver)],
  watch: watchRegisters,
  rewind: doubtRegisters,
  verify: verifyRegisters,
  dossier: async (_reader, { date }) => ({ subjects: [subjectOfRegister(date)] }),
  afterDay: (tx, { rules, days }) => noteOccasions(tx, rules, days),
};
