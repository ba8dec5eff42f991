import { Due } from '../../../contracts/books/closed-day';
import type { DayRecords } from '../../../contracts/books/records';
import { addTo, groupBy, orderBy, sortedUnion } from '../../base/collections';
import { abs, type Decimal, decimal, money, sum } from '../decimal/decimal';
import type { Span } from '../instruments/kinds/module';
import { couponPassed, owedFor, paysFor, settlesIn } from './entries';
import { dealt } from './unit-entries';

interface Owed {
  ref?: string;
  settleDate: string;
  assumed?: boolean;
  amount: Decimal;
}

/** An amount that is owed or, with no date, one that was paid. */
export interface Claim extends Partial<Owed> {
  kind: string;
  amount: Decimal;
  currency?: string;
}

const KINDS = Due.properties.kind.anyOf.map((kind) => kind.const);

const isDealing = (kind: string): boolean => kind === 'subscription' || kind === 'redemption';

export const claimOf = (due: Due): Claim => ({ ...due, amount: decimal(due.amount) });

/** What the day's records leave owing, and what they pay. */
export function* claimsIn({
  trades,
  movements,
  confirmations,
  distributions,
  pockets,
  expenses,
}: DayRecords): Generator<Claim> {
  for (const trade of trades) {
    yield { kind: 'settlement', settleDate: trade.settleDate, amount: owedFor(trade), currency: settlesIn(trade) };
    if (!trade.couponDate) continue;
    yield { kind: 'coupon', settleDate: trade.couponDate, amount: -couponPassed(trade), currency: trade.currency };
  }
  for (const record of confirmations) {
    const { ref, kind, settleDate, currency } = record;
    const amount = dealt(record, 'amount');
    if (record.via === 'reinvestment') yield { kind: 'distribution', amount: -amount, currency };
    else yield { kind, ref, settleDate, amount, currency };
  }
  for (const { ref, amount, payDate: settleDate, currency } of distributions) {
    if (amount) yield { kind: 'distribution', ref, settleDate, amount: -decimal(amount), currency };
  }
  for (const { ref, amount, settleDate } of pockets) {
    if (amount) yield { kind: 'side-pocket', ref, settleDate, amount: -decimal(amount) };
  }
  for (const { due, amount, currency } of expenses) if (due) yield { kind: due, amount: decimal(amount), currency };
  for (const movement of movements) {
    yield { kind: paysFor(movement), amount: decimal(movement.amount), currency: movement.currency };
  }
}

/** Whether a claim has joined the net amount by `date`, in a fund that nets registrar cash. */
export const isNetted = ({ kind, settleDate }: Claim, date: string): boolean =>
  isDealing(kind) && (settleDate ?? date) <= date;

/** What is still owed after a day. Claims with no ref are owed net for each date, as a clearing house settles them. */
export function rollDues(claims: Iterable<Claim>, { after, through }: Pick<Span, 'after' | 'through'>): Due[] {
  const byKind = groupBy(claims, ({ kind }) => kind);
  return KINDS.flatMap((kind) => {
    const byCurrency = groupBy(byKind.get(kind) ?? [], ({ currency = '' }) => currency);
    return sortedUnion(byCurrency.keys()).flatMap((currency) => {
      const net = new Map<string, Decimal>();
      const owed: Owed[] = [];
      const payments: Decimal[] = [];
      for (const { ref, settleDate, amount, assumed } of byCurrency.get(currency) ?? []) {
        if (!settleDate) payments.push(amount);
        else if (assumed) owed.push({ ref, settleDate, amount, assumed });
        else if (ref === undefined && !isDealing(kind)) addTo(net, settleDate, amount);
        else owed.push({ ref, settleDate, amount });
      }
      for (const [settleDate, amount] of net) owed.push({ settleDate, amount });

      const unapplied = applyPayments(owed.sort(orderBy(({ settleDate }) => settleDate)), payments, after, through);
      return [...(kind === 'variation-margin' ? asRunningBalance(owed) : owed), { amount: unapplied }]
        .filter(({ amount }) => amount !== 0n)
        .map((due) => ({ kind, ...due, amount: money(due.amount), ...(currency && { currency }) }));
    });
  });
}

/** Variation margin is a running account, so what is left of it is one amount, as old as its oldest part. */
function asRunningBalance(owed: readonly Owed[]): Owed[] {
  const oldest = owed.find(({ amount }) => amount !== 0n);
  return oldest ? [{ ...oldest, amount: sum(owed, ({ amount }) => amount) }] : [];
}

/**
 * Applies payments to what is owed, by the likeliest match, as a payment does not name its due. Returns the cash left
 * over.
 */
function applyPayments(owed: Owed[], payments: Decimal[], previousDate: string, date: string): Decimal {
  const today = owed.filter(({ settleDate }) => previousDate < settleDate && settleDate <= date);
  const late = owed.filter(({ settleDate }) => settleDate <= previousDate);
  const inOrder = [...today, ...late, ...owed.filter(({ settleDate }) => settleDate > date)];

  const byAmount = groupBy(inOrder.toReversed(), ({ amount }) => amount);
  let cash = 0n;
  for (const payment of payments) {
    const exact = byAmount.get(payment)?.pop();
    if (exact) exact.amount = 0n;
    else cash += payment;
  }
  const netted = [[...today, ...late], today].find((dues) => sum(dues, ({ amount }) => amount) === cash);
  if (netted) {
    for (const due of netted) due.amount = 0n;
    return 0n;
  }
  for (const due of inOrder) {
    if (due.amount < 0n !== cash < 0n) continue;
    const paid = abs(cash) < abs(due.amount) ? cash : due.amount;
    due.amount -= paid;
    cash -= paid;
  }
  return cash;
}

/** A day closes after the day's settlement is over, so what was due on it and is unpaid is late. */
export const overdueAt = (dues: readonly Due[], date: string): Due[] =>
  dues.filter(({ settleDate, assumed }) => !assumed && settleDate !== undefined && settleDate <= date);
