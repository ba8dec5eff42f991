import type { BookState } from '../../../../../../contracts/books/closed-day';
import type { CashFlow } from '../../../../../../contracts/duties/cash-forecast';
import type { Terms } from '../../../../../../contracts/terms/terms';
import type { Calendar } from '../../../../../../shared/accounting/calendar/calendar';
import { daysBetween } from '../../../../../../shared/accounting/calendar/date';
import { decimal, money, sum } from '../../../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../../../shared/accounting/instruments/modules';
import { workingDayFrom } from '../../../../../../shared/accounting/terms/deadlines';
import { groupBy, indexBy, must } from '../../../../../../shared/base/collections';
import type { FeeDue } from '../../../fees/rules/falling-due';
import { isRegistrars } from './cash-position';

/** Further than any forecast reaches. */
const DAYS_AHEAD = 90;

/**
 * The cash from repos and deposits that mature soon. The book lists it as due only at maturity, which is too late for a
 * warning.
 */
function maturing({ date, positions, instruments = [] }: BookState, terms: Terms, calendar: Calendar): CashFlow[] {
  const defined = indexBy(instruments, ({ security }) => security);
  return positions.flatMap(({ security, quantity }) => {
    const instrument = defined.get(security);
    const module = moduleOf(instrument?.kind);
    // A derivative's final payment depends on a price that is not known yet.
    if (!instrument?.maturity || !module.interestCode || !module.settle) return [];
    if (instrument.maturity <= date || daysBetween(date, instrument.maturity) > DAYS_AHEAD) return [];
    const payDate = workingDayFrom(calendar, instrument.maturity);
    const cash = module.settle({ instrument, module, terms }, decimal(quantity), payDate);
    const amount = money(sum(cash, (part) => part.amount));
    return { date: payDate, currency: instrument.currency, purpose: 'settlement', amount, ref: security };
  });
}

function netted(dues: readonly CashFlow[]): CashFlow[] {
  return Array.from(groupBy(dues, ({ date, currency }) => `${date} ${currency}`).values(), (parts) => {
    const { date, currency } = must(parts[0], 'a due');
    return { date, currency, purpose: 'registrar-net', amount: money(sum(parts, ({ amount }) => decimal(amount))) };
  });
}

/** All that a book says will come in or go out on a known day. */
export function duesOf(state: BookState, fees: readonly FeeDue[], terms: Terms, calendar: Calendar): CashFlow[] {
  const booked = state.dues.flatMap(({ kind, ref, settleDate, amount, currency = terms.currency }): CashFlow[] =>
    settleDate ? [{ date: workingDayFrom(calendar, settleDate), currency, purpose: kind, amount, ref }] : [],
  );
  const nets = ({ purpose }: CashFlow) => terms.registrar?.netted === true && isRegistrars(purpose);
  return [
    ...booked.filter((due) => !nets(due)),
    ...netted(booked.filter(nets)),
    ...maturing(state, terms, calendar),
    ...fees.map(({ fee, period, amount, payBy }) => ({
      date: payBy,
      currency: terms.currency,
      purpose: `${fee}-fee`,
      amount: money(-decimal(amount)),
      ref: period,
    })),
  ];
}
