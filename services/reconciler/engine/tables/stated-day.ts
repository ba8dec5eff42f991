import { DEALING_AREAS, NOTICE_AREAS } from '../../../../contracts/books/record-areas';
import { bothSides, SIDES } from '../../../../contracts/primitives';
import type { DayReport } from '../../../../contracts/reports/report';
import { methodNamed } from '../../../../contracts/terms/methods';
import type { Calendar } from '../../../../shared/accounting/calendar/calendar';
import { orNone } from '../../../../shared/accounting/market/market';
import { classReports, compareNavs } from '../day/2-balances/navs';
import { breakOf, bridgeOf, netAssetsGap, outcomeOf, overdueIn, toleratedIds } from '../day/4-report/conclusions';
import { definitionsToReview } from '../day/4-report/definition-review';
import { dayFlags } from '../day/4-report/flags';
import type { Carry } from '../day/context/carry';
import type { DayContext } from '../day/context/day-context';
import type { Finding } from '../day/context/finding';
import { Holdings } from '../day/context/holdings';
import { SourceIndex } from '../day/context/influence';
import { firstCarry } from '../day/first-carry';
import { sheetOfBook } from './balance-sheet';
import { compareSheets } from './compare-sheets';
import { reportOf } from './comparison';

/**
 * Reconciles a day on which a valuation table stands for a book. Only balances can be compared, and the next day starts
 * from them as from a take-on. Open breaks in records end here, and any difference that they still make shows as a
 * break in a balance.
 */
export function reconcileStatedDay(context: DayContext, calendar: Calendar): { report: DayReport; carry: Carry } {
  const { days, carry } = context;
  const compared = compareSheets(
    context,
    bothSides((side) => sheetOfBook(days[side].state)),
    false,
  );
  const classes = classReports(context);
  const navs = compareNavs(context, classes, new SourceIndex([]), compared.navCauses);
  const findings: Finding[] = [...compared.findings, ...compared.explainNavs(navs)];
  const tolerated = toleratedIds(findings, []);
  const breaks = findings.filter(({ id }) => !tolerated.has(id)).map(breakOf);
  const difference = netAssetsGap(days);

  const tables = SIDES.filter((side) => days[side].stated).map((side) => `the ${side}'s book`);
  const open = { ...carry.notices, trade: carry.trades, 'cash-movement': carry.movements, units: carry.confirmations };
  const notChecked = [...DEALING_AREAS, ...NOTICE_AREAS.filter((area) => open[area]?.length)].map((area) => {
    const count = open[area]?.length ?? 0;
    const ended = count > 0 ? `; earlier breaks now followed only in the balances: ${count}` : '';
    return { area, reason: `a valuation table stands for ${tables.join(' and ')}, and shows no records${ended}` };
  });
  return {
    report: {
      ...reportOf({ context, findings: [], classes, difference, notChecked, measure: 'net assets' }),
      method: methodNamed(days.manager.method),
      outcome: outcomeOf(classes, breaks),
      breaks,
      bridge: bridgeOf(findings, tolerated, difference, 0n),
      tolerated: findings.filter(({ id }) => tolerated.has(id)).map(breakOf),
      overdue: overdueIn(context),
      flags: dayFlags(context, calendar),
      referenceReview: orNone(definitionsToReview(new Holdings(days, context.terms), [])),
    },
    carry: {
      ...firstCarry(days),
      balances: findings.map(({ id, firstSeen, area, key, anchor, causedBy }) => ({
        id,
        firstSeen,
        area,
        key,
        anchor,
        causedBy,
      })),
      navCauses: compared.navCauses,
      tolerated: [...tolerated],
    },
  };
}
