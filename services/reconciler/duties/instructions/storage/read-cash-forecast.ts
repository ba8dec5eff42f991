import type { BookState } from '../../../../../contracts/books/closed-day';
import type { CashForecast, Oversale } from '../../../../../contracts/duties/cash-forecast';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { decimal, format, money } from '../../../../../shared/accounting/decimal/decimal';
import { workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import type { Db } from '../../../core/context/reconciler';
import { closedState, standingDays } from '../../../core/storage/book-days';
import { mayBeShort } from '../rules/cash/cash-position';
import { CashReservations } from '../rules/cash/cash-reservations';
import { forecastCash } from '../rules/cash/forecast';
import { paymentOf } from '../rules/instruction';
import { type InstructionContext, isBehind } from '../rules/instruction-context';
import { awaitedOn } from './instructions';
import { readCashPosition } from './read-cash-position';
import { heldReceipts } from './receipts';

export const FORECAST_DAYS = 5;

const oversoldIn = ({ positions }: BookState) =>
  positions.filter(({ quantity, kind }) => quantity.startsWith('-') && !mayBeShort(kind));

/** The oversold securities, each traced back to its first day. The search stops once any would be late anyway. */
async function oversalesOf(
  db: Db,
  { fund, calendar, settings }: InstructionContext,
  state: BookState,
): Promise<Oversale[]> {
  const oversold = oversoldIn(state);
  if (oversold.length === 0) return [];
  const { oversaleDays } = settings.shortfall;
  const since = new Map(oversold.map(({ security }) => [security, state.date]));
  const earlier = standingDays(db, fund, 'custodian').select('date').where('date', '<', state.date);
  let later = state.date;
  for (const { date } of await earlier
    .orderBy('date', 'desc')
    .limit(oversaleDays + 10)
    .execute()) {
    const before = await closedState(db, fund, 'custodian', date);
    const unbroken = (before ? oversoldIn(before.state) : []).filter(({ security }) => since.get(security) === later);
    if (unbroken.length === 0) break;
    for (const { security } of unbroken) since.set(security, date);
    later = date;
  }
  return oversold.map(({ security, quantity }) => {
    const first = since.get(security) ?? state.date;
    const makeGoodBy = workingDayAfter(calendar, first, oversaleDays);
    const makeGoodByDoubt = oversaleDays > 0 ? calendar.doubtBetween(addDays(first, 1), makeGoodBy) : undefined;
    return { security, quantity: format(-decimal(quantity)), since: first, makeGoodBy, makeGoodByDoubt };
  });
}

/** Forecasts the fund's cash from the custodian's last close. Undefined if there is no close yet. */
export async function readCashForecast(
  db: Db,
  context: InstructionContext,
  days = FORECAST_DAYS,
): Promise<CashForecast | undefined> {
  const { fund, state } = context;
  if (!state) return undefined;
  const open = await awaitedOn(db, fund);
  const position = await readCashPosition(db, context, state, open);
  const reservations = new CashReservations(position, context.settings);
  for (const item of open) if (item.status !== 'kept') reservations.reserve(paymentOf(item));
  return {
    fund,
    date: state.date,
    behind: context.restating || isBehind(context, state),
    accounts: reservations.accounts.map(({ account, currency, balance, received }) => ({
      account,
      currency,
      balance: money(balance),
      received: money(received),
      reserved: money(reservations.reservedOn(account)),
      free: money(balance + received - reservations.reservedOn(account)),
    })),
    receipts: position.receipts,
    heldReceipts: await heldReceipts(db, fund, state.date),
    currencies: forecastCash(position, open, context, days),
    oversales: await oversalesOf(db, context, state),
  };
}
