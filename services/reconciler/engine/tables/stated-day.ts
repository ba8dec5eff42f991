import { DEALING_AREAS, NOTICE_AREAS } from '../../../../contracts/books/record-areas';
import { bothSides, SIDES } from '../../../../contracts/primitives';
import type { DayReport, Doubt, NotChecked } from '../../../../contracts/reports/report';
import { methodNamed } from '../../../../contracts/terms/methods';
import { orNone } from '../../../../shared/accounting/market/market';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import { overdueIn } from '../day/4-report/conclusions';
import { definitionsToReview } from '../day/4-report/definition-review';
import { dayFlags } from '../day/4-report/flags';
import type { Carry } from '../day/context/carry';
import type { DayBefore } from '../day/context/day-before';
import { DayContext, type Days } from '../day/context/day-context';
import { Holdings } from '../day/context/holdings';
import { likeForLike } from '../day/context/like-for-like';
import { firstCarry } from '../day/first-carry';
import { compareBooks } from './compare-books';
import { compareValuations, RECORDS_NOT_SHOWN } from './compare-valuations';
import { concludeValuations } from './conclude-valuations';
import { doubtsAbout, doubtsAboutPair } from './doubts';
import { baseOfBook } from './yesterday/accrual-base';

/** Two tables are compared as `compare` compares them. A book that has no table is compared by its balances. */
function compareDays(context: DayContext, rules: Rules) {
  const { manager, custodian } = bothSides((side) => context.days[side].table);
  const tables = manager && custodian && { manager, custodian };
  const doubts: Doubt[] = [
    ...SIDES.flatMap((book) => {
      const { table } = context.days[book];
      return table ? doubtsAbout(table).map(({ code, message }) => ({ book, code, message })) : [];
    }),
    ...(tables ? doubtsAboutPair(tables) : []),
  ];
  const compared = tables ? compareValuations(context, tables) : compareBooks(context);
  return { ...concludeValuations(compared, doubts, rules), doubts, ofTables: tables !== undefined };
}

/**
 * Reconciles a day on which a valuation table stands for a book. Only balances can be compared, and the next day starts
 * from them as from a take-on. Open breaks in records end here, and any difference that they still make shows as a
 * break in a balance.
 */
export function reconcileStatedDay(context: DayContext, rules: Rules): { report: DayReport; carry: Carry } {
  const { days } = context;
  const { report, carried, doubts, ofTables } = compareDays(context, rules);
  const others = report.notChecked?.filter((item) => !RECORDS_NOT_SHOWN.includes(item)) ?? [];
  return {
    report: {
      ...report,
      method: methodNamed(days.manager.method),
      notChecked: [...recordsNotChecked(context, ofTables), ...others],
      overdue: overdueIn(context),
      flags: dayFlags(context, rules.calendar),
      referenceReview: orNone(definitionsToReview(new Holdings(days, context.terms), [])),
      doubts: orNone(doubts),
    },
    carry: { ...firstCarry(days), ...carried },
  };
}

function recordsNotChecked({ days, carry }: DayContext, ofTables: boolean): NotChecked[] {
  const books = SIDES.filter((side) => days[side].stated).map((side) => `the ${side}'s book`);
  const why = ofTables
    ? RECORDS_NOT_SHOWN[0]?.reason
    : `a valuation table stands for ${books.join(' and ')}, and shows no records`;
  const open = { ...carry.notices, trade: carry.trades, 'cash-movement': carry.movements, units: carry.confirmations };
  return [...DEALING_AREAS, ...NOTICE_AREAS.filter((area) => open[area]?.length)].map((area) => {
    const count = open[area]?.length ?? 0;
    return { area, reason: `${why}${count > 0 ? `; earlier breaks now followed only in the balances: ${count}` : ''}` };
  });
}

/** A take-on has no report, but its tables tell what already differed before the first day that has one. */
export function takeOnAsDayBefore(days: Days, rules: Rules): DayBefore | undefined {
  if (days.manager.date !== days.custodian.date) return undefined;
  if (SIDES.every((side) => !days[side].table))
    return { bases: bothSides((side) => baseOfBook(days[side].state)), differences: 'unknown' };
  const context = new DayContext(firstCarry(days), likeForLike(days), termsAt(rules, days.manager.date));
  return compareDays(context, rules).carried.dayBefore;
}
