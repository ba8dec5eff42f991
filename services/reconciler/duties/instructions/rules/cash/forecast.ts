import type { BookState } from '../../../../../../contracts/books/closed-day';
import type { CashFlow, CurrencyForecast, Shortfall } from '../../../../../../contracts/duties/cash-forecast';
import type { TrackedInstruction } from '../../../../../../contracts/duties/instructions';
import { addDays } from '../../../../../../shared/accounting/calendar/date';
import {
  type Decimal,
  decimal,
  format,
  money,
  mulDiv,
  multiply,
  ONE,
  sum,
} from '../../../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../../../shared/accounting/instruments/modules';
import { workingDayAfter } from '../../../../../../shared/accounting/terms/deadlines';
import { addTo, must, sortedUnion } from '../../../../../../shared/base/collections';
import { instant, momentIn } from '../../../../../../shared/base/zone';
import { paymentOf } from '../instruction';
import type { Clock } from '../timing';
import {
  accountsOf,
  type CashPosition,
  type Clearing,
  clearingBy,
  dueKindOf,
  isRegistrars,
  remainingDues,
} from './cash-position';

const total = (flows: readonly CashFlow[]): Decimal => sum(flows, ({ amount }) => decimal(amount));

/** Whole units of the largest free holdings, worth at least `wanted` if the fund has that much. */
function pledgeFor(wanted: Decimal, { positions, instruments = [], date }: BookState): Shortfall['securities'] {
  const locked = new Set(instruments.filter(({ lockedUntil = '' }) => lockedUntil > date).map((each) => each.security));
  const free = positions
    .filter(
      ({ security, kind, pocket, local }) => moduleOf(kind).pledgeable && !pocket && !local && !locked.has(security),
    )
    .map(({ security, quantity, marketValue }) => ({ security, held: decimal(quantity), worth: decimal(marketValue) }))
    .filter(({ worth }) => worth > 0n)
    .sort((a, b) => Number(b.worth - a.worth));
  let left = wanted;
  return free.flatMap(({ security, held, worth }) => {
    if (left <= 0n) return [];
    const needed = ((left * held + worth * ONE - 1n) / (worth * ONE)) * ONE;
    const quantity = needed < held ? needed : held;
    const value = mulDiv(worth, quantity, held);
    left -= value;
    return { security, quantity: format(quantity), value: money(value) };
  });
}

/** Each currency's cash over the working days after the book's, from its dues and the open instructions. */
export function forecastCash(
  position: CashPosition,
  open: readonly TrackedInstruction[],
  { calendar, timeZone, settings, nowMs }: Clock,
  length: number,
): CurrencyForecast[] {
  const { state, terms, dues } = position;
  const accounts = accountsOf(position);
  const dates = Array.from({ length }, (_, index) => workingDayAfter(calendar, state.date, index + 1));
  const next = must(dates[0], 'a day');
  const doubtOf = (date: string) => calendar.doubtBetween(addDays(state.date, 1), date);

  // An instruction or a receipt replaces the due that it clears, so that the cash is not counted twice.
  const instructed: Clearing[] = [];
  const paidOut = new Map<string, Decimal>();
  const payments = open.flatMap((item): CashFlow[] => {
    const payment = paymentOf(item);
    const { id, purpose, payDate, currency = terms.currency } = payment;
    const clearing = clearingBy(payment, position, accounts);
    const { dueKind, amount } = clearing;
    instructed.push(clearing);
    if (item.status === 'executed' && dueKind !== dueKindOf('settlement', currency)) addTo(paidOut, currency, amount);
    return amount === 0n ? [] : [{ date: payDate, currency, purpose, amount: money(-amount), instruction: id }];
  });
  const received = position.receipts.map(({ account, purpose, date, amount }) => {
    const currency = accounts.find((each) => each.account === account)?.currency ?? terms.currency;
    return { dueKind: dueKindOf(purpose, currency), date, amount: decimal(amount) };
  });
  const isLate = ({ date, purpose }: CashFlow) =>
    date <= state.date || (isRegistrars(purpose) && nowMs >= momentIn(timeZone, date, settings.registrarCashBy));
  const incoming = remainingDues(dues, 1n, received);
  const flows = [...incoming.filter((due) => !isLate(due)), ...remainingDues(dues, -1n, instructed), ...payments];

  const currencies = sortedUnion([...accounts, ...dues].map(({ currency }) => currency));
  return currencies.map((currency) => {
    const own = <T extends { currency: string }>(items: readonly T[]) =>
      items.filter((each) => each.currency === currency);
    const opening = sum(own(accounts), ({ pooled }) => pooled);
    const days = dates.map((date, index) => ({
      date,
      doubt: doubtOf(date),
      flows: own(flows).filter((flow) => flow.date <= date && flow.date > (dates[index - 1] ?? '')),
      closing: money(opening + total(own(flows).filter((flow) => flow.date <= date))),
    }));

    // Settlement ranks ahead of every unpaid instruction, and cannot wait for money that arrives later in the day.
    const owed = -total(
      remainingDues(own(dues), -1n, []).filter((due) => due.purpose === 'settlement' && due.date <= next),
    );
    const shortage = owed - opening + (paidOut.get(currency) ?? 0n);
    const pledge = multiply(shortage, decimal(settings.shortfall.pledge));
    const shortfall = () => ({
      amount: money(shortage),
      fundBy: instant(momentIn(timeZone, next, settings.shortfall.fundBy)),
      fundByDoubt: doubtOf(next),
      pledge: money(pledge),
      securities: currency === terms.currency ? pledgeFor(pledge, state) : [],
    });
    return {
      currency,
      opening: money(opening),
      days,
      overdue: own(incoming).filter(isLate),
      shortfall: owed > 0n && shortage > 0n ? shortfall() : undefined,
    };
  });
}
