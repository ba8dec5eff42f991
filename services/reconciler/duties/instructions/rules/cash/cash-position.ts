import type { BookState } from '../../../../../../contracts/books/closed-day';
import type { CashFlow, CashReceipt } from '../../../../../../contracts/duties/cash-forecast';
import type { InstrumentKind } from '../../../../../../contracts/events/instruments';
import type { Terms } from '../../../../../../contracts/terms/terms';
import { cashCode } from '../../../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal, money, sum } from '../../../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../../../shared/accounting/instruments/modules';
import { isAtHand } from '../../../../../../shared/accounting/ledger/cash';
import { withCashOf } from '../../../../../../shared/accounting/ledger/table-accounts';
import { orderBy, sortedUnion } from '../../../../../../shared/base/collections';
import { currencyOf } from '../elements';
import { cashOf, isDealing, type Payment } from '../instruction';

/** What the custodian holds and owes for a fund, as far as is known between two closes. */
export interface CashPosition {
  terms: Terms;
  state: BookState;
  /** The advised receipts that the book does not show yet. */
  receipts: CashReceipt[];
  /** What the book says will come in or go out, with a date. */
  dues: CashFlow[];
  /** The instructions whose trades are in the book, and so in its positions and dues. */
  booked: ReadonlySet<string>;
}

export const mayBeShort = (kind: InstrumentKind | undefined): boolean => moduleOf(kind).direction !== 'long';

export function accountsOf({ terms, state, receipts }: CashPosition) {
  const names = [...state.cash, ...(terms.cashAccounts ?? [])].map(({ account }) => account);
  const held = (account: string) => state.cash.find((each) => each.account === account);
  const settles = (account: string) => {
    const { inTable, currency } = held(account) ?? {};
    return isAtHand({ code: cashCode(account, withCashOf(terms, state.cash)), inTable, currency });
  };
  const isNew = ({ purpose, from }: CashReceipt) => purpose !== 'transfer' || (from !== undefined && !settles(from));
  return sortedUnion(names).map((account) => {
    const balance = decimal(held(account)?.balance ?? '0');
    const own = receipts.filter((receipt) => receipt.account === account);
    const total = (some: CashReceipt[]) => sum(some, ({ amount }) => decimal(amount));
    return {
      account,
      currency: currencyOf(account, terms, state) ?? terms.currency,
      balance,
      received: total(own),
      settles: settles(account),
      term: held(account)?.inTable?.term ?? false,
      /**
       * What the account adds to its currency's cash for settlement. A transfer from another settling account is left
       * out, because that account's balance still includes it.
       */
      pooled: settles(account) ? balance + total(own.filter(isNew)) : 0n,
    };
  });
}
export type Account = ReturnType<typeof accountsOf>[number];

/** What a payment takes out of its currency's settling accounts. A transfer between two of them takes nothing. */
export function cashDrawnBy(payment: Payment, accounts: readonly Account[]): Decimal {
  const settling = (name: string | undefined) => accounts.find(({ account, settles }) => settles && account === name);
  const [from, to] = [settling(payment.account), settling(payment.payee?.account)];
  const inside = payment.purpose === 'transfer' && to?.currency === from?.currency;
  return !from || inside || cashOf(payment) > 0n ? 0n : -cashOf(payment);
}

const REGISTRAR = ['subscription', 'redemption', 'registrar-net'];
export const isRegistrars = (purpose: string): boolean => REGISTRAR.includes(purpose);

/** A key that is equal for a due and for the cash that can clear it. */
export const dueKindOf = (purpose: string, currency: string): string =>
  `${currency} ${isRegistrars(purpose) ? 'registrar' : purpose}`;

function dueKindPaidBy(payment: Payment, { booked, terms }: CashPosition): string {
  const purpose = isDealing(payment) && booked.has(payment.id) ? 'settlement' : payment.purpose;
  return dueKindOf(purpose, payment.currency ?? terms.currency);
}

/** Cash that clears dues of one kind, on a day. */
export interface Clearing {
  dueKind: string;
  date: string;
  amount: Decimal;
}

export const clearingBy = (payment: Payment, position: CashPosition, accounts: readonly Account[]): Clearing => ({
  dueKind: dueKindPaidBy(payment, position),
  date: payment.payDate,
  amount: cashDrawnBy(payment, accounts),
});

/**
 * The incoming (`1n`) or outgoing (`-1n`) dues that `cash` does not clear. Cash clears the dues of its own day first,
 * and then the earliest.
 */
export function remainingDues(dues: readonly CashFlow[], sign: 1n | -1n, cash: readonly Clearing[]): CashFlow[] {
  const owed = dues.toSorted(orderBy(({ date }) => date)).map((due) => ({ due, size: sign * decimal(due.amount) }));
  const unspent = cash.map((each) => ({ ...each }));
  for (const anyDay of [false, true]) {
    for (const each of unspent) {
      for (const item of owed) {
        const { purpose, currency, date } = item.due;
        if (item.size <= 0n || dueKindOf(purpose, currency) !== each.dueKind || !(anyDay || date === each.date))
          continue;
        const part = item.size < each.amount ? item.size : each.amount;
        item.size -= part;
        each.amount -= part;
      }
    }
  }
  return owed.flatMap(({ due, size }) => (size > 0n ? { ...due, amount: money(sign * size) } : []));
}
