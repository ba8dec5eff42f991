import { WaiverRequest } from '../../../../contracts/duties/changes';
import { dutyChange } from '../../core/context/change-kind';
import type { Duty } from '../../core/context/duty';
import { noteOccasions } from './actions/require';
import { registerWaiver } from './approvals';
import { subjectOfRegister } from './storage/audit';
import { recheckRegistersAfter } from './storage/register-days';
import { REGISTER_TABLES_1 } from './storage/tables';
import { verifyRegisters } from './verify';
import { watchRegisters } from './watch';

/** Keeps the snapshots of the holder register that the terms call for, and compares their units with both books. */
export const register: Duty = {
  name: 'register',
  migrations: { 1: REGISTER_TABLES_1 },
  routes: () => import('./routes/index.js'),
  approvals: [dutyChange(WaiverRequest, registerWaiver)],
  watch: watchRegisters,
  rewind: recheckRegistersAfter,
  verify: verifyRegisters,
  dossier: async (_reader, { date }) => ({ subjects: [subjectOfRegister(date)] }),
  afterDay: noteOccasions,
};
