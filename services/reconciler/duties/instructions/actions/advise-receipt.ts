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
import {
  bookedOn,
  checkReceipt,
  invalid,
  isNothing,
  openReceipts,
  receiptUnder,
  requireOpen,
  sameCash,
} from '../rules/receipt-checks';
import { type Desk, openDesk } from '../storage/read-cash-position';
import { dayOfAdvice, keepReceipt } from '../storage/receipts';
import { shareOut } from './allocate-cash';

const cashIn = ({ account, amount, purpose, date, from }: ReceiptFields) => ({ account, amount, purpose, date, from });
const stamp = ({ actor, nowMs }: FundTransaction) => ({ by: actor, at: instant(nowMs) });

async function count(tx: FundTransaction, desk: Desk, receipt: CashReceipt, happened: string): Promise<CashReceipt> {
  checkReceipt(desk, receipt);
  await keepReceipt(tx, receipt, happened);
  await shareOut(tx, desk);
  return receipt;
}

/** Puts other cash in a receipt's place, and keeps what it was. */
function correct(tx: FundTransaction, desk: Desk, earlier: CashReceipt, cash: ReceiptFields): Promise<CashReceipt> {
  requireOpen(desk, earlier);
  const { id, by, at, held = [], past = [] } = earlier;
  const receipt = {
    ...{ id, ...cash, date: cash.date ?? earlier.date, ...stamp(tx) },
    held: orNone(held.filter((advice) => !sameCash(advice, cash))),
    past: [...past, { ...cashIn(earlier), by, at, outcome: 'replaced' as const }],
  };
  return count(tx, desk, receipt, 'corrected');
}

function hold(tx: FundTransaction, desk: Desk, receipt: CashReceipt, cash: ReceiptFields, booked?: string) {
  checkReceipt(desk, cash);
  const { held = [], past = [] } = receipt;
  // The number grows with all that happens to the receipt, so that a late decision cannot fall on another advice.
  const advice = past.length + held.length + 1;
  const added: HeldAdvice = { advice, ...cash, advisedOn: desk.today, ...stamp(tx), bookedOn: booked };
  return keepReceipt(tx, { ...receipt, held: [...held, added] }, 'held');
}

/** Cash that came in during a day. It counts until the custodian's book closes that day, and then the book decides. */
export async function adviseReceipt(tx: FundTransaction, id: string, advice: ReceiptAdvice): Promise<CashReceipt> {
  const desk = await openDesk(tx);
  const cash = cashIn({ ...advice, amount: respell(advice.amount, 2) });
  const earlier = await receiptUnder(tx, desk, id);
  if (!earlier) {
    const receipt = { id, ...cash, date: cash.date ?? desk.today, ...stamp(tx) };
    const booked = await bookedOn(tx, desk, id, cash);
    if (booked) return hold(tx, desk, { ...receipt, amount: '0.00' }, cash, booked);
    const alike = (await openReceipts(tx, desk)).find((each) => !isNothing(each) && sameCash(each, receipt));
    return count(tx, desk, { ...receipt, resembles: alike?.id }, 'advised');
  }

  if (sameCash(earlier, cash)) return earlier;
  if (advice.correction || isNothing(cash)) return correct(tx, desk, earlier, cash);
  const { held = [], past = [] } = earlier;
  if (held.some((each) => sameCash(each, cash))) return earlier;
  const before = past.findLast((each) => sameCash(each, cash));
  // What was taken back and comes again may be a late copy, or may be meant.
  if (before && !(isNothing(earlier) && before.outcome === 'replaced')) return earlier;
  requireOpen(desk, earlier);
  return isNothing(earlier) && !before ? correct(tx, desk, earlier, cash) : hold(tx, desk, earlier, cash);
}

/** A person says what an advice that is held was. */
export async function decideReceipt(tx: FundTransaction, id: string, { advice, as, ref }: ReceiptDecision) {
  const desk = await openDesk(tx);
  const receipt = found(await receiptUnder(tx, desk, id), `fund ${quoted(tx.fund)} has no receipt ${quoted(id)}`);
  const { held = [], past = [] } = receipt;
  const waiting = held.find((each) => each.advice === advice);
  if (!waiting) throw conflict('wrong-state', `receipt ${quoted(id)} has no advice ${advice} that is held`);
  if ((as === 'separate') !== (ref !== undefined))
    throw invalid('ref', 'a separate receipt, and only that, needs a ref of its own');
  if (as === 'correction') return correct(tx, desk, receipt, cashIn(waiting));

  if (ref) {
    if (await receiptUnder(tx, desk, ref)) throw invalid('ref', `the reference ${quoted(ref)} is used already`);
    await count(tx, desk, { id: ref, ...cashIn(waiting), date: dayOfAdvice(waiting), ...stamp(tx) }, 'advised');
  }
  const decided = { ...cashIn(waiting), by: waiting.by, at: waiting.at, outcome: as, ref };
  const rest = orNone(held.filter((each) => each !== waiting));
  return keepReceipt(tx, { ...receipt, held: rest, past: [...past, decided] }, 'decided');
}
