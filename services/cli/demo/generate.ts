import type { BookEvent } from '../../../contracts/events/events';
import { type BothSides, bothSides } from '../../../contracts/primitives';
import type { Terms } from '../../../contracts/terms/terms';
import { closeDay } from '../../../shared/accounting/ledger/closing/close-day';
import { openBook } from '../../../shared/accounting/ledger/stated/open-book';
import { rulesOf } from '../../../shared/accounting/terms/rules';
import { TermsHistory } from '../../../shared/accounting/terms/terms-history';
import { groupBy, must, orderBy } from '../../../shared/base/collections';
import { FAULT_KINDS } from './faults/fault-kinds';
import { Faults, type Planted } from './faults/planting';
import { BusinessDay, type FaultlessFund } from './model/business-day';
import { type DemoOptions, type DemoSettings, presetOf, settingsOf } from './model/options';
import { Random } from './model/random';
import { type Schedule, scheduleOf } from './model/schedule';
import { bankEntries, deal, settle } from './plain/banking';
import { inventTakeOn, inventTerms } from './plain/fund';
import { trade } from './plain/trading';
import { PRESET_FAULT_KINDS } from './presets/faults';
import { inventOnPreset } from './presets/invent';

export type { DemoOptions, Planted };

export interface DemoFund extends BothSides<BookEvent[]> {
  terms: Terms;
  preset?: string;
  /** Sent after the feeds, these bring every day to agreed. */
  corrections: BothSides<BookEvent[]>;
  planted: Planted[];
}

/** Made-up funds, each made only when it is reached. The same options always give the same funds. */
export function generateDemo(options: DemoOptions = {}): Iterable<DemoFund> {
  const settings = settingsOf(options);
  const schedule = scheduleOf(settings.start, settings.days);
  return {
    *[Symbol.iterator]() {
      for (let index = 0; index < settings.funds; index++) yield inventFund(index, settings, schedule);
    },
  };
}

function inventFund(index: number, settings: DemoSettings, schedule: Schedule): DemoFund {
  const random = new Random(`${settings.seed}/${index}`);
  const preset = presetOf(index, settings);
  const { terms, opening, days } = preset
    ? inventOnPreset(preset, index, settings, schedule, random)
    : inventPlain(index, settings, schedule, random);

  const faults = new Faults(days, preset ? PRESET_FAULT_KINDS : FAULT_KINDS, random);
  if (settings.faults !== undefined) faults.plant(settings.faults, 'any');
  else if (index % 3 > 0) {
    if (index % 3 === 2 && !preset) faults.plantLarge();
    faults.plant(3, index % 3 === 2 && preset ? 'any' : 'small');
  }

  const feeds = bothSides((side): BookEvent[] => {
    // A fault may have moved an event to another day.
    const dated = groupBy(
      days.flatMap((day) => day.eventsOf(side)),
      ({ date }) => date,
    );
    return [
      ...opening,
      ...days.flatMap((day) => {
        const events = dated.get(day.date) ?? [];
        return [...events, day.event(side, { type: 'day.closed', eventCount: events.length })];
      }),
    ];
  });
  const planted = faults.planted.sort(orderBy(({ date }) => date));
  return { terms, preset, ...feeds, corrections: faults.corrections, planted };
}

/** A fund of shares and cash. */
function inventPlain(
  index: number,
  settings: DemoSettings,
  { calendar, takeOn, dates }: Schedule,
  random: Random,
): FaultlessFund {
  const terms = inventTerms(index, calendar.name, random);
  const { fund } = terms;
  const opening = inventTakeOn(terms, takeOn, settings, random);

  // A book without faults is kept day by day, so that dealing, settlement and fee payments follow from real balances.
  const rules = rulesOf(new TermsHistory([terms]), []);
  let { state } = openBook(opening, [], [], rules);
  let earlier = state;
  const days = dates.map((date, dayIndex) => {
    const day = new BusinessDay(fund, date, must(calendar.after(date), 'a settle date'), state, random);
    settle(day, earlier);
    earlier = state;
    deal(day);
    bankEntries(day, dayIndex);
    trade(day, settings.orders);
    ({ state } = closeDay(state, { fund, date, events: day.eventsOf('manager'), closingEvent: '', flags: [] }, rules));
    return day;
  });
  return { terms, opening: [opening], days };
}
