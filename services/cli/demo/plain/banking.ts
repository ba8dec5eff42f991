import type { BookState } from '../../../../contracts/books/closed-day';
import type { CashMoved } from '../../../../contracts/events/events';
import { daysBetween } from '../../../../shared/accounting/calendar/date';
import { monthOf, periodOf } from '../../../../shared/accounting/calendar/period';
import { ACCOUNT } from '../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal, divide, integer, money, mulDiv } from '../../../../shared/accounting/decimal/decimal';
import { basisPoints, fen } from '../model/amounts';
import type { BusinessDay } from '../model/business-day';

export const FEE_PURPOSES = new Map<string, CashMoved['purpose']>([
  [ACCOUNT.managementFeePayable, 'management-fee'],
  [ACCOUNT.custodyFeePayable, 'custody-fee'],
  [ACCOUNT.salesServiceFeePayable, 'sales-service-fee'],
]);

/** Records a cash movement, or a settlement if `fields` is absent. Each side books it under its own voucher number. */
function move(day: BusinessDay, amount: string, fields: Pick<CashMoved, 'purpose' | 'class'> | undefined): void {
  const voucher = (prefix: string) => {
    const common = { ref: day.name(prefix), account: 'bank', amount };
    return fields
      ? ({ type: 'cash.moved', ...common, ...fields } as const)
      : ({ type: 'settlement.completed', ...common } as const);
  };
  day.record([voucher('V')], [voucher('B')]);
}

/** Pays and collects what falls due today. `earlier` is the close before the last. */
export function settle(day: BusinessDay, earlier: BookState): void {
  for (const { kind, amount } of day.before.dues)
    move(day, amount, kind === 'settlement' ? undefined : { purpose: kind });
  if (monthOf(earlier.date) !== monthOf(day.before.date)) payFees(day, earlier);
}

/** Pays a month's fees on the next month's second trading day, because its first still accrues the old month's end. */
function payFees(day: BusinessDay, last: BookState): void {
  const { before } = day;
  const daysUntil = (end: string) => integer(daysBetween(last.date, end));
  const [left, booked] = [daysUntil(periodOf('month', last.date).end), daysUntil(before.date)];
  for (const { code, detail, balance } of before.accounts) {
    const purpose = FEE_PURPOSES.get(code);
    if (!purpose) continue;
    const owed = decimal(last.accounts.find((each) => each.code === code && each.detail === detail)?.balance ?? '0');
    const amount = owed + mulDiv(decimal(balance) - owed, left, booked);
    if (amount !== 0n) move(day, money(amount), detail ? { purpose, class: detail } : { purpose });
  }
}

/** Interest and bank charges, under the bank's reference on both sides. */
export function bankEntries(day: BusinessDay, dayIndex: number): void {
  const post = (purpose: CashMoved['purpose'], account: string, amount: Decimal) =>
    day.record([{ type: 'cash.moved', ref: day.name('K'), account, amount: money(amount), purpose }]);
  if (dayIndex % 2 === 0) post('bank-charge', 'bank', -fen(day.random.between(500, 6000)));
  if (dayIndex % 5 !== 2) return;
  for (const { account, balance } of day.before.cash) post('interest', account, basisPoints(decimal(balance), 1));
}

/** The registrar confirms yesterday's applications today, at yesterday's unit NAV. */
export function deal(day: BusinessDay): void {
  for (const value of day.before.classes) {
    for (const kind of ['subscription', 'redemption'] as const) {
      if (day.random.oneIn(3)) continue;
      const amount = basisPoints(decimal(value.netAssets), day.random.between(2, 30));
      const figures = { units: money(divide(amount, decimal(value.unitNav))), amount: money(amount) };
      const { settleDate } = day;
      day.record([{ type: 'units.confirmed', ref: day.name('R'), class: value.class, kind, ...figures, settleDate }]);
    }
  }
}
