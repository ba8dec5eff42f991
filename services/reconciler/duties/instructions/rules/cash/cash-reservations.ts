import type { InstructionFinding, TrackedInstruction } from '../../../../../../contracts/duties/instructions';
import type { InstructionRules } from '../../../../../../contracts/terms/instructions';
import { type Decimal, decimal, format, money, sum } from '../../../../../../shared/accounting/decimal/decimal';
import { addTo, orderBy } from '../../../../../../shared/base/collections';
import { cashOf, finding, type Payment, paymentOf } from '../instruction';
import {
  type Account,
  accountsOf,
  type CashPosition,
  type Clearing,
  cashDrawnBy,
  clearingBy,
  mayBeShort,
  remainingDues,
} from './cash-position';

const comesLast = ({ purpose }: Payment, { ipoLast }: InstructionRules): boolean => ipoLast && purpose === 'ipo';

/**
 * The order in which instructions get cash: executed, then accepted by time of receipt, then kept by pay date. Where
 * the terms say so, IPOs come after all the others.
 */
export function inAllocationOrder(
  items: readonly TrackedInstruction[],
  settings: InstructionRules,
): TrackedInstruction[] {
  return items.toSorted(
    orderBy(
      (item) => (item.status === 'executed' ? '0' : comesLast(paymentOf(item), settings) ? '2' : '1'),
      (item) => (item.status === 'kept' ? `1 ${paymentOf(item).payDate}` : `0 ${item.receivedAt}`),
    ),
  );
}

/** Reserves a fund's cash and securities for its instructions, so that nothing is promised twice. */
export class CashReservations {
  readonly accounts: Account[];
  /** Cash reserved, by account. */
  private readonly reserved = new Map<string, Decimal>();
  /** Cash taken from the settling accounts, by currency. */
  private readonly drawn = new Map<string, Decimal>();
  /** The dues that each reserved payment clears, by instruction id. */
  private readonly clearings = new Map<string, Clearing>();
  /** Quantities reserved for sales, by security. */
  private readonly delivered = new Map<string, Decimal>();
  private readonly waiting: Payment[] = [];

  constructor(
    private readonly position: CashPosition,
    private readonly settings: InstructionRules,
    /** The payments of all the open instructions, whether or not cash has been reserved for them yet. */
    private readonly open: readonly Payment[] = [],
  ) {
    this.accounts = accountsOf(position);
  }

  reservedOn(account: string): Decimal {
    return this.reserved.get(account) ?? 0n;
  }

  reserve(payment: Payment): void {
    const { id, account, trade, currency = this.position.terms.currency } = payment;
    if (trade?.side === 'sell') {
      if (!this.position.booked.has(id)) addTo(this.delivered, trade.security, decimal(trade.quantity));
      return;
    }
    const clearing = this.clearingBy(payment);
    addTo(this.reserved, account, -cashOf(payment));
    addTo(this.drawn, currency, clearing.amount);
    this.clearings.set(id, clearing);
  }

  /** Notes a payment that waits for cash. It reserves nothing, but an IPO that ranks last must leave room for it. */
  addWaiting(payment: Payment): void {
    this.waiting.push(payment);
  }

  /** The shortage of cash or securities that prevents a payment on `date`, if there is one. */
  shortageFor(payment: Payment, date: string): InstructionFinding | undefined {
    const { id, trade, account, amount } = payment;
    if (trade?.side !== 'sell') {
      const free = this.cashFor(payment, date);
      return free < decimal(amount) ? finding('cash-short', account, amount, money(free > 0n ? free : 0n)) : undefined;
    }
    const { security, quantity } = trade;
    const { state, booked } = this.position;
    const instrument = state.instruments?.find((each) => each.security === security);
    if (mayBeShort(instrument?.kind)) return undefined;
    const held = decimal(state.positions.find((each) => each.security === security)?.quantity ?? '0');
    const left = booked.has(id) ? held + decimal(quantity) : held - (this.delivered.get(security) ?? 0n);
    const free = left < 0n || (instrument?.lockedUntil ?? '') >= date ? 0n : left;
    return free < decimal(quantity) ? finding('securities-short', security, quantity, format(free)) : undefined;
  }

  /**
   * The cash available for a payment. Expected receipts do not count, and dues that are paid without an instruction are
   * set aside first.
   */
  private cashFor(payment: Payment, date: string): Decimal {
    const { position, settings } = this;
    const from = this.accounts.find(({ account }) => account === payment.account);
    // Money leaves a term deposit only by a transfer to another of the fund's accounts.
    const staysInFund =
      payment.purpose === 'transfer' && this.accounts.some(({ account }) => account === payment.payee?.account);
    if (!from || (from.term && !staysInFund)) return 0n;
    const own = from.balance + from.received - this.reservedOn(from.account);
    if (cashDrawnBy(payment, this.accounts) === 0n) return own;

    const { currency } = from;
    const goesFirst = (purpose: string) =>
      purpose === 'settlement' || comesLast(payment, settings) || settings.exempt.some((each) => each === purpose);
    const clearings = new Map(this.clearings).set(payment.id, this.clearingBy(payment));
    let claimed = this.drawn.get(currency) ?? 0n;
    // A booked trade that has its own instruction waits its turn, so its due is not set aside like exchange settlement.
    for (const other of this.open) if (position.booked.has(other.id)) clearings.set(other.id, this.clearingBy(other));
    for (const other of comesLast(payment, settings) ? this.waiting : []) {
      if (other.payDate > date || (other.currency ?? position.terms.currency) !== currency) continue;
      claimed += cashDrawnBy(other, this.accounts);
      clearings.set(other.id, this.clearingBy(other));
    }
    const ahead = remainingDues(position.dues, -1n, [...clearings.values()]).filter(
      (due) =>
        due.currency === currency && due.date <= date && goesFirst(due.purpose) && due.purpose !== payment.purpose,
    );
    const inHand = sum(this.accounts, (each) => (each.currency === currency ? each.pooled : 0n)) - claimed;
    const all = inHand + sum(ahead, ({ amount }) => decimal(amount));
    return all < own ? all : own;
  }

  private clearingBy(payment: Payment): Clearing {
    return clearingBy(payment, this.position, this.accounts);
  }
}
