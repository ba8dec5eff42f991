import type { BookState } from '../../../../contracts/books/closed-day';
import { termsOf } from '../../../../contracts/presets';
import type { Terms } from '../../../../contracts/terms/terms';
import { addMonths } from '../../../../shared/accounting/calendar/date';
import { closeDay } from '../../../../shared/accounting/ledger/closing/close-day';
import { openBook } from '../../../../shared/accounting/ledger/stated/open-book';
import { settlesByLot } from '../../../../shared/accounting/lots/marks';
import { presetNamed } from '../../../../shared/accounting/terms/presets';
import { rulesOf } from '../../../../shared/accounting/terms/rules';
import { TermsHistory } from '../../../../shared/accounting/terms/terms-history';
import { must } from '../../../../shared/base/collections';
import { BusinessDay, type TrueFund } from '../model/business-day';
import type { DemoSettings } from '../model/options';
import type { Random } from '../model/random';
import type { Schedule } from '../model/schedule';
import { emblemOf, fundId } from '../plain/fund';
import { holdBonds } from './bonds';
import { tradeCore } from './core';
import { announceActions, takeAllotments } from './corporate-actions';
import { dealInUnits } from './dealing';
import { hedgeCurrency, tradeFutures, tradeOptions } from './derivatives';
import { Desk } from './desk';
import { distribute } from './distributions';
import { holdEquities } from './equities';
import { bearExpenses, collectInterest } from './expenses';
import { payFees } from './fees';
import { lendAndBorrow } from './loans';
import { Lots } from './lots';
import { profileOf } from './profiles';
import { setAside } from './side-pocket';
import { inventTakeOn } from './take-on';
import { settleUp } from './treasury';

/** Each does nothing in a fund whose agreement rules it out. Actions come first, so that trades are at ex prices. */
const ACTIVITIES: ((desk: Desk, lots: Lots | undefined) => void)[] = [
  announceActions,
  tradeCore,
  takeAllotments,
  holdEquities,
  holdBonds,
  lendAndBorrow,
  tradeFutures,
  tradeOptions,
  hedgeCurrency,
  setAside,
  dealInUnits,
  distribute,
  bearExpenses,
  collectInterest,
  payFees,
];

/** What the book before take-on is taken to be. */
const nothingAt = (date: string): BookState => ({
  date,
  netAssets: '0',
  classes: [],
  cash: [],
  positions: [],
  closes: [],
  accounts: [],
  dues: [],
});

/** A fund that does all that its preset allows. A true book is kept on the way, and what it says is due is paid. */
export function inventOnPreset(
  name: string,
  index: number,
  settings: DemoSettings,
  schedule: Schedule,
  random: Random,
): TrueFund {
  const preset = presetNamed(name);
  const fund = fundId(index);
  const standard = termsOf(preset);
  const { supervision } = standard;
  const openPeriod = { from: addMonths(schedule.takeOn, 9), until: addMonths(schedule.takeOn, 10) };
  const terms: Terms = {
    fund,
    name: `${emblemOf(index)}: ${preset.title.en} (fictional)`,
    manager: `${emblemOf(index)} Asset Management (fictional)`,
    ...standard,
    calendar: schedule.calendar.name,
    ...(supervision?.vehicle === 'periodic-open' && { supervision: { ...supervision, openPeriods: [openPeriod] } }),
  };
  const rules = rulesOf(new TermsHistory([terms]), []);
  const desk = new Desk(rules, profileOf(name), preset.scope.value, settings, random);
  const lots = settlesByLot(terms) ? new Lots(desk) : undefined;
  const begin = (date: string, before: BookState) => {
    desk.day = new BusinessDay(fund, date, must(rules.calendar.after(date), 'a settle date'), before, random);
    return desk.day;
  };

  const first = begin(schedule.takeOn, nothingAt(schedule.takeOn));
  const opening = inventTakeOn(desk, lots);
  let closed = openBook(opening, first.eventsOf('manager'), [], rules);
  desk.noteClose(closed);
  for (const activity of ACTIVITIES) activity(desk, lots);

  const days = Array.from({ length: settings.days }, (_, dayIndex) => {
    const date = must(rules.valuationDays.after(closed.date), 'a valuation day');
    const day = begin(date, closed.state);
    // An event that slips from here to the next trading day might never be reached.
    day.isLast = dayIndex >= settings.days - 2;
    const close = () =>
      closeDay(day.before, { fund, date, events: day.eventsOf('manager'), closingEvent: '', flags: [] }, rules);
    // On an extra valuation day nothing happens but the passing of time.
    if (rules.calendar.isTradingDay(date)) {
      desk.market.move(date);
      desk.work();
      for (const fields of desk.market.published()) day.record([fields]);
      desk.market.dropMatured(date);
      settleUp(desk, close());
    }
    closed = close();
    day.closed = closed;
    desk.noteClose(closed);
    return day;
  });
  return { terms, opening: [...first.eventsOf('manager'), opening], days };
}
