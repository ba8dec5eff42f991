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

/** The order in which instructions get cash: what has gone, what was promised, then what waits, by its date. */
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

/** Shares out a fund's cash and securities, so that nothing is given twice. */
export class CashReservations {
  readonly accounts: Account[];
  private readonly reserved = new Map<string, Decimal>();
  private readonly drawn = new Map<string, Decimal>();
  private readonly repaid = new Map<string, Clearing>();
  private readonly delivered = new Map<string, Decimal>();
  private readonly waiting: Payment[] = [];

  constructor(
    private readonly position: CashPosition,
    private readonly settings: InstructionRules,
    /** The payments of all the open instructions, whether or not they have had their turn. */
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
    this.repaid.set(id, clearing);
  }

  /** Notes a payment that has to wait. It reserves nothing, but an IPO that comes last comes after it too. */
  addWaiting(payment: Payment): void {
    this.waiting.push(payment);
  }

  /** Why a payment cannot be made on `date` from what is left, if so. */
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

  /** Money that is only expected is not counted. What will leave with no instruction is set aside first. */
  private cashFor(payment: Payment, date: string): Decimal {
    const { position, settings } = this;
    const from = this.accounts.find(({ account }) => account === payment.account);
    if (!from) return 0n;
    const own = from.balance + from.received - this.reservedOn(from.account);
    if (cashDrawnBy(payment, this.accounts) === 0n) return own;

    const { currency } = from;
    const goesFirst = (purpose: string) =>
      purpose === 'settlement' || comesLast(payment, settings) || settings.exempt.some((each) => each === purpose);
    const repaid = new Map(this.repaid).set(payment.id, this.clearingBy(payment));
    let claimed = this.drawn.get(currency) ?? 0n;
    // A deal's due leaves only on its own instruction, so it waits its turn. The exchange's does not.
    for (const other of this.open) if (position.booked.has(other.id)) repaid.set(other.id, this.clearingBy(other));
    for (const other of comesLast(payment, settings) ? this.waiting : []) {
      if (other.payDate > date || (other.currency ?? position.terms.currency) !== currency) continue;
      claimed += cashDrawnBy(other, this.accounts);
      repaid.set(other.id, this.clearingBy(other));
    }
    const ahead = remainingDues(position.dues, -1n, [...repaid.values()]).filter(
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
