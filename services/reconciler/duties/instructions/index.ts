import { AuthorisationRequest, InstructionRequest } from '../../../../contracts/duties/changes';
import { dutyChange } from '../../core/context/change-kind';
import type { Duty } from '../../core/context/duty';
import { booksOf } from '../../core/storage/funds';
import { followPayments } from './actions/follow-payments';
import { receiveInstructions, retryInstruction } from './actions/topic';
import { noteLostInstructions, noteUnreadable } from './alerts/topic-alerts';
import { authorisationChange, instructionChange } from './approvals';
import { paymentsCheck } from './day-check';
import { paymentsDossier } from './dossier';
import { reconcilesPayments } from './rules/instruction';
import { isAboutNotices, seesNotices } from './rules/notice-access';
import { INSTRUCTIONS_TOPIC } from './storage/dead-letters';
import { INSTRUCTION_TABLES_1, INSTRUCTION_TABLES_2 } from './storage/tables';
import { verifyInstructions } from './verify';
import { watchInstructions } from './watch';

/**
 * Checks the manager's payment instructions, reserves their cash, and reconciles them with the custodian's payments.
 */
export const instructions: Duty = {
  name: 'instructions',
  migrations: { 1: INSTRUCTION_TABLES_1, 2: INSTRUCTION_TABLES_2 },
  routes: () => import('./routes/add-routes.js'),
  approvals: [dutyChange(AuthorisationRequest, authorisationChange), dutyChange(InstructionRequest, instructionChange)],
  watch: watchInstructions,
  watchesFirst: true,
  // `followPayments` detects replaced days by itself, from the digest of the last day that it searched.
  rewind: null,
  verify: verifyInstructions,
  dossier: paymentsDossier,
  async beforeDay(tx, rules) {
    if (reconcilesPayments(rules)) await followPayments(tx, (await booksOf(tx, tx.fund)).custodian);
  },
  dayCheck: paymentsCheck,
  hidesAuditOf: (subject, reader) => isAboutNotices(subject) && !seesNotices(reader),
  feed: {
    topic: INSTRUCTIONS_TOPIC,
    answersOn: 'instruction-status',
    receive: receiveInstructions,
    retry: retryInstruction,
    afterRefusalSettled: noteUnreadable,
    afterLoss: noteLostInstructions,
  },
};
