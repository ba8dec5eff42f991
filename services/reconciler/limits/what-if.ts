import type { Instrument } from '../../../contracts/instruments';
import type { ProposedTrade, WhatIf } from '../../../contracts/limit-results';
import { daysBetween } from '../../../shared/calendar/date';
import { must } from '../../../shared/collections/collections';
import { conflict } from '../../../shared/http/problem';
import { InputError } from '../../../shared/input/input-error';
import { checkInstrument } from '../../../shared/instruments/modules';
import { linksOf } from '../../../shared/market/market-events';
import type { Rules } from '../../../shared/terms/rules';
import { closedState, standingDays } from '../following/book-days';
import { withMarket } from '../following/markets';
import { workingDayAfter } from '../publishing/deadlines';
import type { Db } from '../reconciler';
import { withKin } from './kin';
import { carryOn } from './stored';
import { surroundingsOn } from './surroundings';
import { tryTrades } from './try-trades';

const MOST_DAYS_AHEAD = 366;

/**
 * The limits that some trades would breach or worsen, on top of the custodian's last close. It stores nothing. Throws
 * an InputError if there is no close yet, or if the book could not take the trades.
 */
export async function whatIf(
  db: Db,
  rules: Rules,
  fund: string,
  trades: readonly ProposedTrade[],
  instruments: readonly Instrument[] = [],
): Promise<WhatIf> {
  const closes = standingDays(db, fund, 'custodian').select('date');
  const last = (await closes.orderBy('date', 'desc').limit(1).executeTakeFirst())?.date;
  const close = last && (await closedState(db, fund, 'custodian', last));
  if (!last || !close) throw conflict('no-close', `the custodian's book has no close of ${fund} to try a trade on`);
  const far = trades.findIndex(({ date = last }) => daysBetween(last, date) > MOST_DAYS_AHEAD);
  if (far >= 0) {
    const field = `trades[${far}].date`;
    throw new InputError('request-invalid', `${field} is over a year after the last close, ${last}`, field);
  }
  const next = workingDayAfter(rules.calendar, last);
  const early = trades.findIndex(({ date = next, settleDate = date }) => settleDate < date);
  if (early >= 0) {
    const field = `trades[${early}].settleDate`;
    throw new InputError(
      'request-invalid',
      `${field} is before the trade's date, ${trades[early]?.date ?? next}`,
      field,
    );
  }
  instruments.forEach((instrument, index) => {
    try {
      checkInstrument(instrument);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const at = `instruments[${index}]`;
      throw new InputError('request-invalid', `${at}.${error.message}`, `${at}.${error.field}`);
    }
  });
  const date = must([next, ...trades.map((trade) => trade.date ?? next)].sort().at(-1), 'a date');
  const turnover = (await carryOn(db, fund, last))?.turnover.custodian ?? [];
  const around = await surroundingsOn(db, rules, date, last);
  const named = [...trades, ...instruments].map(({ security }) => security).concat(instruments.flatMap(linksOf));
  const state = await withKin(db, await withMarket(db, close.state, rules, named), around, instruments);
  return tryTrades({ state, date, turnover, trades, instruments }, around, rules);
}
