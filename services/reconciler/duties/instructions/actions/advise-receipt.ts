import type {
  CashReceipt,
  HeldAdvice,
  ReceiptAdvice,
  ReceiptDecision,
  ReceiptFields,
} from '../../../../../contracts/duties/cash-forecast';
import { respell } from '../../../../../shared/accounting/decimal/decimal';
import { orNone } from '../../../../../shared/accounting/market/market';
import { conflict, found } from '../../../../../shared/base/domain-error';
import { quoted } from '../../../../../shared/base/input-error';
import { instant } from '../../../../../shared/base/zone';
import type { FundTransaction } from '../../../core/context/reconciler';
import type { InstructionContext } from '../rules/instruction-context';
import { checkReceipt, dayOfAdvice, invalidField, isZero, requireOpen, sameCash } from '../rules/receipt-checks';
import type { ReceiptEvent } from '../storage/audit-kinds';
import { bookedOn, openReceipts, receiptUnder, saveReceipt } from '../storage/receipts';
import { allocateCash } from './allocate-cash';
import { prepareContext } from './prepare-context';

const cashIn = ({ account, amount, purpose, date, from }: ReceiptFields) => ({ account, amount, purpose, date, from });
const stamp = ({ actor, nowMs }: FundTransaction) => ({ by: actor, at: instant(nowMs) });

async function countReceipt(
  tx: FundTransaction,
  context: InstructionContext,
  receipt: CashReceipt,
  happened: ReceiptEvent,
): Promise<CashReceipt> {
  checkReceipt(context, receipt);
  await saveReceipt(tx, receipt, happened);
  await allocateCash(tx, context);
  return receipt;
}

/** Replaces a receipt's cash, and adds the old figures to its history. */
function correct(
  tx: FundTransaction,
  context: InstructionContext,
  earlier: CashReceipt,
  cash: ReceiptFields,
): Promise<CashReceipt> {
  requireOpen(context, earlier);
  const { id, by, at, held = [], past = [] } = earlier;
  const receipt = {
    ...{ id, ...cash, date: cash.date ?? earlier.date, ...stamp(tx) },
    held: orNone(held.filter((advice) => !sameCash(advice, cash))),
    past: [...past, { ...cashIn(earlier), by, at, outcome: 'replaced' as const }],
  };
  return countReceipt(tx, context, receipt, 'corrected');
}

/** Sets an advice aside, uncounted, until a person decides what it is. */
function hold(
  tx: FundTransaction,
  context: InstructionContext,
  receipt: CashReceipt,
  cash: ReceiptFields,
  booked?: string,
) {
  checkReceipt(context, cash);
  const { held = [], past = [] } = receipt;
  // Advice numbers are never reused, so a late decision cannot apply to the wrong advice.
  const advice = past.length + held.length + 1;
  const added: HeldAdvice = { advice, ...cash, advisedOn: context.today, ...stamp(tx), bookedOn: booked };
  return saveReceipt(tx, { ...receipt, held: [...held, added] }, 'held');
}

/**
 * Records cash that came in during a day. It counts until the custodian's book closes that day, and after that only the
 * book counts.
 */
export async function adviseReceipt(tx: FundTransaction, id: string, advice: ReceiptAdvice): Promise<CashReceipt> {
  const context = await prepareContext(tx);
  const cash = cashIn({ ...advice, amount: respell(advice.amount, 2) });
  const earlier = await receiptUnder(tx, context, id);
  if (!earlier) {
    const receipt = { id, ...cash, date: cash.date ?? context.today, ...stamp(tx) };
    const booked = await bookedOn(tx, context, id, cash);
    if (booked) return hold(tx, context, { ...receipt, amount: '0.00' }, cash, booked);
    const alike = (await openReceipts(tx, context)).find((each) => !isZero(each) && sameCash(each, receipt));
    return countReceipt(tx, context, { ...receipt, resembles: alike?.id }, 'advised');
  }

  if (sameCash(earlier, cash)) return earlier;
  if (advice.correction || isZero(cash)) return correct(tx, context, earlier, cash);
  const { held = [], past = [] } = earlier;
  if (held.some((each) => sameCash(each, cash))) return earlier;
  const before = past.findLast((each) => sameCash(each, cash));
  // An advice seen before is ignored as a late copy. But if it was cancelled it may be meant again, so it is held.
  if (before && !(isZero(earlier) && before.outcome === 'replaced')) return earlier;
  requireOpen(context, earlier);
  return isZero(earlier) && !before ? correct(tx, context, earlier, cash) : hold(tx, context, earlier, cash);
}

/** Applies a person's decision on a held advice. */
export async function decideReceipt(tx: FundTransaction, id: string, { advice, as, ref }: ReceiptDecision) {
  const context = await prepareContext(tx);
  const receipt = found(await receiptUnder(tx, context, id), `fund ${quoted(tx.fund)} has no receipt ${quoted(id)}`);
  const { held = [], past = [] } = receipt;
  const waiting = held.find((each) => each.advice === advice);
  if (!waiting) throw conflict('wrong-state', `receipt ${quoted(id)} has no advice ${advice} that is held`);
  if ((as === 'separate') !== (ref !== undefined))
    throw invalidField('ref', 'a separate receipt, and only that, needs a ref of its own');
  if (as === 'correction') return correct(tx, context, receipt, cashIn(waiting));

  if (ref) {
    if (await receiptUnder(tx, context, ref)) throw invalidField('ref', `the reference ${quoted(ref)} is used already`);
    await countReceipt(
      tx,
      context,
      { id: ref, ...cashIn(waiting), date: dayOfAdvice(waiting), ...stamp(tx) },
      'advised',
    );
  }
  const decided = { ...cashIn(waiting), by: waiting.by, at: waiting.at, outcome: as, ref };
  const rest = orNone(held.filter((each) => each !== waiting));
  return saveReceipt(tx, { ...receipt, held: rest, past: [...past, decided] }, 'decided');
}
