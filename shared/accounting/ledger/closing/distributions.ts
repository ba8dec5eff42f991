import type { BookFlag, BookState, ClassValue } from '../../../../contracts/books/closed-day';
import type { DayRecords, DistributionRecord } from '../../../../contracts/books/records';
import type { Terms } from '../../../../contracts/terms/terms';
import type { Calendar } from '../../calendar/calendar';
import { type Decimal, decimal, divide, format, money, multiply, sum, withinShare } from '../../decimal/decimal';
import { Rates } from '../../market/rates';
import { poolOf } from '../classes';
import { dealt } from '../unit-entries';

/** Each holder's amount is rounded on its own, so the registrar's total can be a little off units × the rate. */
const ROUNDING_SHARE = decimal('0.001');

const parOf = (id: string, terms: Terms): Decimal =>
  decimal(terms.classes.find((entry) => entry.id === id)?.par ?? '1');

/** A class's undistributed profit, its realised part, and what it may distribute: the lower, or its table's figure. */
export function distributable(value: ClassValue, terms: Terms) {
  const undistributed = decimal(value.netAssets) - multiply(decimal(value.units), parOf(value.class, terms));
  const realised = undistributed - decimal(value.unrealised ?? '0');
  const lower = realised < undistributed ? realised : undistributed;
  return { undistributed, realised, distributable: value.distributable ? decimal(value.distributable) : lower };
}

type ClassesAtClose = Pick<BookState, 'classes' | 'rates'>;

/** Whether the class could pay this much at that close. */
function* affordability(
  { ref: subject, ...record }: DistributionRecord,
  close: ClassesAtClose,
  terms: Terms,
): Generator<BookFlag> {
  const value = close.classes.find((each) => each.class === record.class);
  const units = decimal(value?.units ?? '0');
  if (!value || units <= 0n) return yield { code: 'distribution-over-profit', subject, value: '0.00' };
  const perUnit = multiply(decimal(record.perUnit), new Rates(close.rates).of(record.currency), 18);
  const limit = distributable(value, terms).distributable;
  if (multiply(units, perUnit) > limit) yield { code: 'distribution-over-profit', subject, value: money(limit) };
  const left = divide(decimal(value.netAssets), units, terms.navDecimals) - perUnit;
  if (left < parOf(record.class, terms)) {
    yield {
      code: 'distribution-below-par',
      subject,
      value: format(multiply(left, decimal('1'), 8), terms.navDecimals),
    };
  }
}

/**
 * A plan is checked at the close of its base date. A distribution within a plan that passed needs no second check, and
 * any other is checked at the close before its ex-date.
 */
export function checkDistributions(
  previous: BookState,
  today: ClassesAtClose,
  records: DayRecords,
  terms: Terms,
  calendar: Calendar,
) {
  const plans = new Map(previous.plans?.map((plan) => [plan.class, plan]));
  const flags: BookFlag[] = [];
  const declared = records.distributions.filter(({ amount }) => amount);
  for (const record of declared) {
    const { ref: subject, amount = '0', payDate = '' } = record;
    const plan = plans.get(record.class);
    plans.delete(record.class);
    if (!plan || decimal(record.perUnit) > decimal(plan.perUnit)) flags.push(...affordability(record, previous, terms));

    const confirmed = records.confirmations.filter(
      ({ class: id, via }) => id === record.class && via !== 'reinvestment',
    );
    const opening = decimal(previous.classes.find((value) => value.class === record.class)?.units ?? '0');
    const owed = multiply(opening + sum(confirmed, (each) => dealt(each, 'units')), decimal(record.perUnit));
    if (!withinShare(decimal(amount) - owed, ROUNDING_SHARE, owed)) {
      flags.push({ code: 'distribution-amount', subject, value: money(owed) });
    }
    for (const { class: id, units } of previous.classes) {
      const shares = poolOf(terms, id) === poolOf(terms, record.class) && decimal(units) > 0n;
      if (shares && !declared.some((each) => each.class === id)) {
        flags.push({ code: 'distribution-one-currency', subject, value: id });
      }
    }
    const within = terms.distributions?.payWithinDays;
    const latest = within === undefined ? undefined : calendar.shift(plan?.date ?? record.date, within);
    if (latest && payDate > latest) flags.push({ code: 'distribution-late', subject, value: latest });
  }
  for (const record of records.distributions.filter(({ amount }) => !amount)) {
    const faults = [...affordability(record, today, terms)];
    flags.push(...faults);
    if (faults.length > 0) plans.delete(record.class);
    else plans.set(record.class, { class: record.class, perUnit: record.perUnit, date: record.date });
  }
  return { plans: [...plans.values()], flags };
}
