import type { MovementRecord } from '../../../../../contracts/books/records';
import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import type { Break, UnmatchedPayment } from '../../../../../contracts/reports/report';
import type { InstructionRules } from '../../../../../contracts/terms/instructions';
import { explainBreak } from '../../../../../contracts/wording/breaks';
import { daysBetween } from '../../../../../shared/accounting/calendar/date';
import { decimal, money } from '../../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../../shared/accounting/instruments/modules';
import { owedFor } from '../../../../../shared/accounting/ledger/entries';
import { indexBy } from '../../../../../shared/base/collections';
import type { DayContext } from '../../../engine/day/context/day-context';
import { cashOf, paymentOf } from './instruction';

/** How long after its settle date a deal off the exchange is still looked for among the settlements. */
const LATE_DAYS = 30;

/** What the next day needs of the payments so far. It is plain JSON. */
export interface PaymentCarry {
  breaks: Break[];
  /** Off-exchange purchases that are not paid for yet. No clearing house settles them, so each needs an instruction. */
  deals: { ref: string; amount: string; settleDate: string }[];
}

function breakOn(context: DayContext, key: string, payment: UnmatchedPayment): Break {
  const { fault, ref, amount } = payment;
  const unpaid = fault === 'unpaid';
  const item = {
    ...context.newIdentity('instruction', `${fault}\n${ref}`),
    area: 'instruction' as const,
    key,
    managerRefs: unpaid ? [ref] : [],
    custodianRefs: unpaid ? [] : [ref],
    causedBy: [],
    differences: [{ field: 'amount', manager: unpaid ? amount : null, custodian: unpaid ? null : amount }],
    payment,
  };
  return { ...item, summary: explainBreak(item, 'en') };
}

/** The payments with no instruction and the instructions with no payment, at the end of one of the custodian's days. */
export function reconcilePayments(
  context: DayContext,
  before: PaymentCarry,
  awaited: readonly TrackedInstruction[],
  { exempt }: InstructionRules,
): PaymentCarry {
  const { date, days } = context;
  const { movements, trades } = days.custodian.records;
  // `followPayments` has paired instructions with movements already. Pairing them again here could disagree with it.
  const instructed = new Set(awaited.flatMap(({ paid }) => (paid?.date === date ? paid.events : [])));

  const deals = new Set(before.deals.filter(({ settleDate }) => daysBetween(settleDate, date) <= LATE_DAYS));
  for (const trade of trades) {
    const { ref, settleDate, side, counterparty, instrument } = trade;
    if (side === 'buy' && (counterparty || moduleOf(instrument).paidForDirectly))
      deals.add({ ref, settleDate, amount: money(owedFor(trade)) });
  }
  const paysForDeal = ({ purpose, amount, tradeRefs = [] }: MovementRecord): boolean => {
    const own = (purpose === 'settlement' ? [...deals] : []).filter(
      (deal) => tradeRefs.includes(deal.ref) || (deal.amount === amount && deal.settleDate <= date),
    );
    for (const deal of tradeRefs.length > 0 ? own : own.slice(0, 1)) deals.delete(deal);
    return own.length > 0;
  };

  const uninstructed = before.breaks.filter(({ payment }) => payment?.fault === 'uninstructed');
  for (const movement of movements.filter(({ amount }) => decimal(amount) < 0n)) {
    const { ref, account, amount, purpose } = movement;
    const needsOne = paysForDeal(movement) || !exempt.includes(purpose);
    if (needsOne && !instructed.has(movement.event))
      uninstructed.push(
        breakOn(context, account, { fault: 'uninstructed', ref, purpose, amount, date: movement.date }),
      );
  }
  // Money that comes back under the payment's own reference undoes it.
  for (const { ref, account, amount } of movements.filter((movement) => !instructed.has(movement.event))) {
    const undone = uninstructed.findIndex(
      ({ key, payment }) => key === account && payment?.ref === ref && decimal(payment.amount) === -decimal(amount),
    );
    if (undone >= 0) uninstructed.splice(undone, 1);
  }

  const earlier = indexBy(before.breaks, ({ managerRefs }) => managerRefs[0]);
  const unpaid = awaited.flatMap((item) => {
    const { id: ref, dueDate = date } = item;
    if (dueDate > date || item.paid?.date === date) return [];
    const payment = paymentOf(item);
    const facts = { ref, purpose: payment.purpose, amount: money(cashOf(payment)), date: dueDate };
    return earlier.get(ref) ?? breakOn(context, payment.account, { fault: 'unpaid', ...facts });
  });
  return { breaks: [...uninstructed, ...unpaid], deals: [...deals] };
}
