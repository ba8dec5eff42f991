import type { Concern } from '../../../../../contracts/duties/limit-concerns';
import type { ProposedTrade, WhatIf } from '../../../../../contracts/duties/limit-results';
import type { Instrument } from '../../../../../contracts/events/instruments';
import { daysBetween } from '../../../../../shared/accounting/calendar/date';
import { checkInstrument } from '../../../../../shared/accounting/instruments/modules';
import { linkedSecurities } from '../../../../../shared/accounting/market/market-events';
import { todayFor, workingDayAfter } from '../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { must } from '../../../../../shared/base/collections';
import { conflict } from '../../../../../shared/base/domain-error';
import { InputError } from '../../../../../shared/base/input-error';
import type { Db } from '../../../core/context/reconciler';
import { closedState, standingDays } from '../../../core/storage/book-days';
import { booksOf, isRestating } from '../../../core/storage/funds';
import { withMarket } from '../../../core/storage/markets';
import { concern } from '../rules/what-if/concerns';
import { tryTrades } from '../rules/what-if/try-trades';
import { carryOn } from '../storage/checks';
import { readLimitInputs } from '../storage/limit-inputs';
import { withRelatedIssues } from '../storage/related-issues';

const MOST_DAYS_AHEAD = 366;

/** Doubts about the custodian's book. Being behind is only a note, unless the manager's book has later closes. */
async function concernsAboutBook(db: Db, rules: Rules, fund: string, last: string, nowMs: number): Promise<Concern[]> {
  const { custodian, manager } = await booksOf(db, fund);
  if (isRestating(custodian) || custodian.digest !== custodian.adopted) return [concern('book-restating')];
  const expected = workingDayAfter(rules.calendar, todayFor(rules, nowMs), -1);
  if (last >= expected) return [];
  const later = manager.closed_through;
  return [later > last ? concern('closes-unseen', '', last, later) : concern('book-behind', '', last, expected)];
}

/**
 * The limits that some trades would breach or worsen, on top of the custodian's last close. It stores nothing. Throws
 * an InputError if there is no close yet, or if the book could not take the trades.
 */
export async function whatIf(
  db: Db,
  rules: Rules,
  { fund, nowMs }: { fund: string; nowMs: number },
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
  const inputs = await readLimitInputs(db, rules, date, last);
  const named = [...trades, ...instruments]
    .map(({ security }) => security)
    .concat(instruments.flatMap(linkedSecurities));
  const state = await withRelatedIssues(db, await withMarket(db, close.state, rules, named), inputs, instruments);
  const bookConcerns = await concernsAboutBook(db, rules, fund, last, nowMs);
  return tryTrades({ state, date, turnover, trades, instruments }, inputs, rules, bookConcerns);
}
