import { type CheckedLot, LOTS_IN_REPORT, type LotReport } from '../../../../contracts/events/lots';
import { type Mark, type MarkOn, nextMark } from '../../../../shared/accounting/lots/marks';
import type { BooksOfDay, DayCheckLoader } from '../../engine/assemble-day';
import type { EarlierDays } from '../../engine/earlier-days';
import { checkRedemptions, datesFor, redemptionsOf } from './check-lots';

declare module '../../engine/day/context/carry' {
  interface Carry {
    /** The fees that one unit has borne so far. It is kept only if the terms settle redemptions lot by lot. */
    mark?: Mark | undefined;
  }
}

/** The manager's NAVs come first, because they are the ones that are published and dealt at. */
function markOf({ carry, days, rules }: BooksOfDay): Mark | undefined {
  const mark = nextMark(carry.mark, [days.manager.state, days.custodian.state], rules.terms);
  const follows = carry.mark && rules.valuationDays.between(carry.mark.date, days.manager.date).length === 0;
  const afterGap = carry.mark && (follows ? carry.mark.afterGap : days.manager.date);
  return mark && afterGap ? { ...mark, afterGap } : mark;
}

/** Reads the marks of these dates, and the first mark of each run, which is needed for lots that are older than it. */
export async function marksFor(earlier: EarlierDays, dates: Iterable<string>): Promise<MarkOn> {
  const marks = new Map<string, Mark | undefined>();
  const wanted = new Set(dates);
  for (const date of wanted) {
    const mark = (await earlier.carryOn(date))?.mark;
    marks.set(date, mark);
    if (mark) wanted.add(mark.since);
  }
  return (date) => marks.get(date);
}

/** Puts the day's mark on the carry, and its checked lots in the report. */
export const lotsCheck: DayCheckLoader<EarlierDays> = {
  begin: (first) => ({ ...first.carry, mark: markOf(first) }),
  async load(earlier, books) {
    const { days, rules } = books;
    const redemptions = redemptionsOf(days, rules);
    const earlierMark = await marksFor(earlier, datesFor(redemptions, rules));
    return (day) => {
      const mark = markOf(books);
      const markOn: MarkOn = (date) => (date >= days.manager.date ? mark : earlierMark(date));
      const lots = [...checkRedemptions(redemptions, markOn, rules)];
      const report = lots.length === 0 ? day.report : { ...day.report, lots: lotReport(lots) };
      return { ...day, report, carry: { ...day.carry, mark } };
    };
  },
};

function lotReport(lots: readonly CheckedLot[]): LotReport {
  const of = (wanted: CheckedLot['status']) => lots.filter(({ status }) => status === wanted);
  const [differing, open] = [of('differs'), of('not-evaluated')];
  return {
    counts: { differs: differing.length, 'not-evaluated': open.length, agrees: of('agrees').length },
    items: [...differing, ...open].slice(0, LOTS_IN_REPORT),
  };
}
