import type {
  CashReceipt,
  HeldAdvice,
  ReceiptAdvice,
  ReceiptDecision,
  ReceiptFields,
} from '../../../contracts/cash-forecast';
import { instant } from '../../../shared/calendar/zone';
import { respell } from '../../../shared/decimal/decimal';
import { conflict, found } from '../../../shared/http/problem';
import { quoted } from '../../../shared/input/input-error';
import { orNone } from '../../../shared/ledger/market';
import type { Work } from '../reconciler';
import { type Desk, openDesk } from './desk';
import { shareOut } from './queue';
import {
  bookedOn,
  checkReceipt,
  invalid,
  isNothing,
  openReceipts,
  receiptUnder,
  requireOpen,
  sameCash,
} from './receipt-checks';
import { dayOfAdvice, keepReceipt } from './stored-receipts';

const cashIn = ({ account, amount, purpose, date, from }: ReceiptFields) => ({ account, amount, purpose, date, from });
const stamp = ({ actor, nowMs }: Work) => ({ by: actor, at: instant(nowMs) });

async function count(work: Work, desk: Desk, receipt: CashReceipt, happened: string): Promise<CashReceipt> {
  checkReceipt(desk, receipt);
  await keepReceipt(work, receipt, happened);
  await shareOut(work, desk);
  return receipt;
}

/** Puts other cash in a receipt's place, and keeps what it was. */
function correct(work: Work, desk: Desk, earlier: CashReceipt, cash: ReceiptFields): Promise<CashReceipt> {
  requireOpen(desk, earlier);
  const { id, by, at, held = [], past = [] } = earlier;
  const receipt = {
    ...{ id, ...cash, date: cash.date ?? earlier.date, ...stamp(work) },
    held: orNone(held.filter((advice) => !sameCash(advice, cash))),
    past: [...past, { ...cashIn(earlier), by, at, outcome: 'replaced' as const }],
  };
  return count(work, desk, receipt, 'corrected');
}

function hold(work: Work, desk: Desk, receipt: CashReceipt, cash: ReceiptFields, booked?: string) {
  checkReceipt(desk, cash);
  const { held = [], past = [] } = receipt;
  // The number grows with all that happens to the receipt, so that a late decision cannot fall on another advice.
  const advice = past.length + held.length + 1;
  const added: HeldAdvice = { advice, ...cash, advisedOn: desk.today, ...stamp(work), bookedOn: booked };
  return keepReceipt(work, { ...receipt, held: [...held, added] }, 'held');
}

/** Cash that came in during a day. It counts until the custodian's book closes that day, and then the book decides. */
export async function adviseReceipt(work: Work, id: string, advice: ReceiptAdvice): Promise<CashReceipt> {
  const desk = await openDesk(work);
  const cash = cashIn({ ...advice, amount: respell(advice.amount, 2) });
  const earlier = await receiptUnder(work, desk, id);
  if (!earlier) {
    const receipt = { id, ...cash, date: cash.date ?? desk.today, ...stamp(work) };
    const booked = await bookedOn(work, desk, id, cash);
    if (booked) return hold(work, desk, { ...receipt, amount: '0.00' }, cash, booked);
    const alike = (await openReceipts(work, desk)).find((each) => !isNothing(each) && sameCash(each, receipt));
    return count(work, desk, { ...receipt, resembles: alike?.id }, 'advised');
  }

  if (sameCash(earlier, cash)) return earlier;
  if (advice.correction || isNothing(cash)) return correct(work, desk, earlier, cash);
  const { held = [], past = [] } = earlier;
  if (held.some((each) => sameCash(each, cash))) return earlier;
  const before = past.findLast((each) => sameCash(each, cash));
  // What was taken back and comes again may be a late copy, or may be meant.
  if (before && !(isNothing(earlier) && before.outcome === 'replaced')) return earlier;
  requireOpen(desk, earlier);
  return isNothing(earlier) && !before ? correct(work, desk, earlier, cash) : hold(work, desk, earlier, cash);
}

/** A person says what an advice that is held was. */
export async function decideReceipt(work: Work, id: string, { advice, as, ref }: ReceiptDecision) {
  const desk = await openDesk(work);
  const receipt = found(await receiptUnder(work, desk, id), `fund ${quoted(work.fund)} has no receipt ${quoted(id)}`);
  const { held = [], past = [] } = receipt;
  const waiting = held.find((each) => each.advice === advice);
  if (!waiting) throw conflict('wrong-state', `receipt ${quoted(id)} has no advice ${advice} that is held`);
  if ((as === 'separate') !== (ref !== undefined))
    throw invalid('ref', 'a separate receipt, and only that, needs a ref of its own');
  if (as === 'correction') return correct(work, desk, receipt, cashIn(waiting));

  if (ref) {
    if (await receiptUnder(work, desk, ref)) throw invalid('ref', `the reference ${quoted(ref)} is used already`);
    await count(work, desk, { id: ref, ...cashIn(waiting), date: dayOfAdvice(waiting), ...stamp(work) }, 'advised');
  }
  const decided = { ...cashIn(waiting), by: waiting.by, at: waiting.at, outcome: as, ref };
  const rest = orNone(held.filter((each) => each !== waiting));
  return keepReceipt(work, { ...receipt, held: rest, past: [...past, decided] }, 'decided');
}
