import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { dateIn } from '../../../../../shared/base/zone';
import type { Db } from '../../../core/context/reconciler';
import { finding } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { mentioning, readInstructions } from '../storage/instructions';

const NAMED_REFS = 5;

/** Some banks number their payments afresh each month. */
const REF_DAYS = 25;

/**
 * Notes a bank reference that other instructions have too. Sharing one is normal for a batch, which is paid from one
 * account on one day.
 */
export async function checkPaymentRef(
  db: Db,
  context: InstructionContext,
  item: TrackedInstruction,
  ref: string | undefined,
) {
  if (!ref) return [];
  const { fund, today, timeZone } = context;
  const recent = mentioning(db, fund, ref).where('paid_on', '>=', addDays(today, -REF_DAYS));
  const others = (await readInstructions(recent)).filter(
    ({ id, paymentRef = id, paid }) => id !== item.id && (paymentRef === ref || paid?.refs.includes(ref)),
  );
  if (others.length === 0) return [];
  const isBatch = others.every(
    (other) =>
      !other.paid &&
      other.instruction.account === item.instruction.account &&
      dateIn(timeZone, Date.parse(other.changedAt)) === today,
  );
  const ids = others.slice(0, NAMED_REFS).map(({ id }) => id);
  const more = others.length > NAMED_REFS ? ` (+${others.length - NAMED_REFS})` : '';
  return [finding(isBatch ? 'ref-shared' : 'ref-used', ref, ids.join(', ') + more)];
}
