import type { MovementRecord } from '../../../../../contracts/books/records';
import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import type { InstructionPurpose } from '../../../../../contracts/terms/instructions';
import { decimal, sum } from '../../../../../shared/accounting/decimal/decimal';
import { groupBy, orderBy } from '../../../../../shared/base/collections';
import { cashOf, isDealing, type Payment, paymentOf } from './instruction';

const ALSO_BOOKED_AS: Partial<Record<InstructionPurpose, MovementRecord['purpose'][]>> = {
  'futures-margin': ['transfer', 'variation-margin'],
  expense: ['prepaid'],
  refund: ['subscription', 'dividend', 'coupon', 'other-income'],
  redemption: ['registrar-net'],
  'registrar-net': ['redemption'],
};

/** Whether a movement could be the payment, or a part of it, whatever its size. */
function couldBe(payment: Payment, movement: MovementRecord): boolean {
  const purposes = [isDealing(payment) ? 'settlement' : payment.purpose, ...(ALSO_BOOKED_AS[payment.purpose] ?? [])];
  return (
    movement.account === payment.account &&
    decimal(movement.amount) < 0n === cashOf(payment) < 0n &&
    [...purposes, 'unclassified'].includes(movement.purpose) &&
    (!payment.class || !movement.class || payment.class === movement.class)
  );
}

/** The order in which instructions are paired. `elsewhere` is one whose payment was found on another day. */
const LIKELIEST_FIRST = ['executed', 'accepted', 'kept', 'elsewhere'];

/**
 * Finds the instructions' payments among one day's movements: first by reference, then by equal amount, then as several
 * movements for one instruction or one movement for several. A movement before the pay date never matches.
 */
export function pairPayments(
  awaited: readonly TrackedInstruction[],
  movements: readonly MovementRecord[],
  date: string,
): Map<string, MovementRecord[]> {
  const due = awaited
    .filter((item) => paymentOf(item).payDate <= date)
    .sort(
      orderBy(({ status, paid }) => String(LIKELIEST_FIRST.indexOf(paid && paid.date !== date ? 'elsewhere' : status))),
    );
  const paid = new Map<string, MovementRecord[]>();
  const left = new Set(movements);
  const pair = (payments: Payment[], found: MovementRecord[]) => {
    if (found.length === 0 || sum(found, ({ amount }) => decimal(amount)) !== sum(payments, cashOf)) return;
    for (const { id } of payments) paid.set(id, found);
    for (const movement of found) left.delete(movement);
  };
  const unpaid = () => due.filter(({ id }) => !paid.has(id)).map(paymentOf);

  const byRef = groupBy(movements, ({ ref }) => ref);
  const named = ({ id, paymentRef }: TrackedInstruction) => byRef.get(paymentRef ?? id) ?? byRef.get(id) ?? [];
  for (const item of due) {
    const payment = paymentOf(item);
    const own = named(item).filter((movement) => left.has(movement) && couldBe(payment, movement));
    pair([payment], own);
    for (const movement of own) if (!paid.has(item.id)) pair([payment], [movement]);
  }
  const batches = groupBy(
    due.filter(({ id, paymentRef }) => paymentRef && !paid.has(id)),
    ({ paymentRef }) => paymentRef ?? '',
  );
  for (const [ref, items] of batches) {
    const batch = items.map(paymentOf);
    pair(
      batch,
      (byRef.get(ref) ?? []).filter(
        (movement) => left.has(movement) && batch.every((payment) => couldBe(payment, movement)),
      ),
    );
  }
  // When a day is searched again, its earlier pairs are kept.
  const foundBefore = due.filter((item) => item.paid?.date === date && !paid.has(item.id));
  for (const items of groupBy(foundBefore, (item) => item.paid?.events.join('\n')).values())
    pair(
      items.map(paymentOf),
      [...left].filter(({ event }) => items[0]?.paid?.events.includes(event)),
    );
  // A movement that bears an instruction's id was meant for that one. Only a bank's reference can be shared.
  for (const { id } of awaited) for (const movement of byRef.get(id) ?? []) left.delete(movement);

  const byAmount = groupBy(left, ({ amount }) => decimal(amount));
  for (const payment of unpaid()) {
    const same = byAmount.get(cashOf(payment))?.find((movement) => left.has(movement) && couldBe(payment, movement));
    if (same) pair([payment], [same]);
  }
  for (const payment of unpaid()) {
    const parts = [...left].filter((movement) => couldBe(payment, movement));
    pair([payment], parts);
  }
  for (const movement of unpaid().length > 1 ? [...left] : []) {
    const batch = unpaid().filter((payment) => couldBe(payment, movement));
    if (batch.length > 1) pair(batch, [movement]);
  }
  return paid;
}
