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
import { BusinessDay, type FaultlessFund } from '../model/business-day';
import { brandOf, fundId } from '../model/fund-names';
import type { DemoSettings } from '../model/options';
import type { Random } from '../model/random';
import type { Schedule } from '../model/schedule';
import { holdBonds } from './bonds';
import { settleUp } from './cash-management';
import { tradeCore } from './core';
import { announceActions, takeAllotments } from './corporate-actions';
import { dealInUnits } from './dealing';
import { hedgeCurrency, tradeFutures, tradeOptions } from './derivatives';
import { distribute } from './distributions';
import { holdEquities } from './equities';
import { bearExpenses, collectInterest } from './expenses';
import { payFees } from './fees';
import { lendAndBorrow } from './loans';
import { Lots } from './lots';
import { profileOf } from './profiles';
import { Scenario } from './scenario';
import { setAside } from './side-pocket';
import { inventTakeOn } from './take-on';

/** Each does nothing if the agreement rules it out. Corporate actions come first, so trades are at ex prices. */
const ACTIVITIES: ((scenario: Scenario, lots: Lots | undefined) => void)[] = [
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

const emptyBookAt = (date: string): BookState => ({
  date,
  netAssets: '0',
  classes: [],
  cash: [],
  positions: [],
  closes: [],
  accounts: [],
  dues: [],
});

/** A fund that does all that its preset allows. A book without faults is kept day by day, and its dues are paid. */
export function inventOnPreset(
  name: string,
  index: number,
  settings: DemoSettings,
  schedule: Schedule,
  random: Random,
): FaultlessFund {
  const preset = presetNamed(name);
  const fund = fundId(index);
  const standard = termsOf(preset);
  const { supervision } = standard;
  const openPeriod = { from: addMonths(schedule.takeOn, 9), until: addMonths(schedule.takeOn, 10) };
  const terms: Terms = {
    fund,
    name: `${brandOf(index)}: ${preset.title.en} (fictional)`,
    manager: `${brandOf(index)} Asset Management (fictional)`,
    ...standard,
    calendar: schedule.calendar.name,
    ...(supervision?.vehicle === 'periodic-open' && { supervision: { ...supervision, openPeriods: [openPeriod] } }),
  };
  const rules = rulesOf(new TermsHistory([terms]), []);
  const scenario = new Scenario(rules, profileOf(name), preset.scope.value, settings, random);
  const lots = settlesByLot(terms) ? new Lots(scenario) : undefined;
  const begin = (date: string, before: BookState) => {
    scenario.day = new BusinessDay(fund, date, must(rules.calendar.after(date), 'a settle date'), before, random);
    return scenario.day;
  };

  const first = begin(schedule.takeOn, emptyBookAt(schedule.takeOn));
  const opening = inventTakeOn(scenario, lots);
  let closed = openBook(opening, first.eventsOf('manager'), [], rules);
  scenario.recordClose(closed);
  for (const activity of ACTIVITIES) activity(scenario, lots);

  const days = Array.from({ length: settings.days }, (_, dayIndex) => {
    const date = must(rules.valuationDays.after(closed.date), 'a valuation day');
    const day = begin(date, closed.state);
    // No fault may delay an event of the last two days, because the next trading day may lie past the end of the run.
    day.isLast = dayIndex >= settings.days - 2;
    const close = () =>
      closeDay(day.before, { fund, date, events: day.eventsOf('manager'), closingEvent: '', flags: [] }, rules);
    // A valuation day that is not a trading day has no events, only accruals.
    if (rules.calendar.isTradingDay(date)) {
      scenario.market.move(date);
      scenario.runDueTasks();
      for (const fields of scenario.market.published()) day.record([fields]);
      scenario.market.dropMatured(date);
      settleUp(scenario, close());
    }
    closed = close();
    day.closed = closed;
    scenario.recordClose(closed);
    return day;
  });
  return { terms, opening: [...first.eventsOf('manager'), opening], days };
}
