import type { Notice } from '../../../../../contracts/duties/authorisations';
import type { CashReceipt } from '../../../../../contracts/duties/cash-forecast';
import type { InstructionStatus, TrackedInstruction } from '../../../../../contracts/duties/instructions';
/** An instruction took a status, its payment was found in the custodian's book or left it, or its dates moved. */
export type InstructionEvent = InstructionStatus | 'paid' | 'unpaid' | 'redated';
export type NoticeEvent = 'issued' | 'confirmed';
export type ReceiptEvent = 'advised' | 'corrected' | 'held' | 'decided';

/** Each record holds the whole instruction, notice or receipt as it was after the event. */
declare module '../../../core/storage/audit' {
  interface AuditDetails
    extends Record<`instruction.${InstructionEvent}`, TrackedInstruction>,
      Record<`notice.${NoticeEvent}`, Notice>,
      Record<`receipt.${ReceiptEvent}`, CashReceipt> {}
}
