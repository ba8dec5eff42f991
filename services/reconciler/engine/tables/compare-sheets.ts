import type { BothSides } from '../../../../contracts/primitives';
import type { SheetMemory } from '../day/context/day-before';
import type { DayContext } from '../day/context/day-context';
import type { Finding } from '../day/context/finding';
import { idsOf } from '../day/context/influence';
import { findCauses } from './causes/find-causes';
import { Earlier } from './gaps/earlier';
import { lineUp } from './gaps/line-up';
import type { BalanceSheet } from './gaps/sheet';
import { BalanceBreaks } from './sheet-breaks/balance-breaks';
import { explainNavs } from './sheet-breaks/nav-breaks';
import type { SheetFinding } from './sheet-breaks/sheet-finding';
import { memoryOf } from './yesterday/sheet-memory';

export interface SheetComparison {
  /** The root causes, and then the breaks in balances that they cause. */
  findings: SheetFinding[];
  /** The roots that move net assets. */
  navCauses: string[];
  /** Gives the classes' findings their causes. Units that nothing explains are a root among these. */
  explainNavs(navs: readonly Finding[]): Finding[];
  /** The codes under which one side has a single balance for several of the other's, so only the sum was compared. */
  summed: string[];
  memory: SheetMemory;
}

/**
 * Compares two balance sheets. Differences that one event would make together are one root cause, and the roots' effects
 * add up to the difference in net assets. `sameChart` says that both sides use the same sub-account codes.
 */
export function compareSheets(
  context: DayContext,
  sheets: BothSides<BalanceSheet>,
  sameChart: boolean,
): SheetComparison {
  const lined = lineUp(sheets, sameChart, new Earlier(context.carry.dayBefore?.sheets));
  const breaks = new BalanceBreaks(context, lined, findCauses(lined));
  const roots = breaks.roots.map(({ finding }) => finding).filter(({ area }) => area !== 'nav');
  return {
    findings: [...roots, ...breaks.consequences()],
    navCauses: idsOf(roots.filter(({ effect }) => effect)),
    explainNavs: (navs) => explainNavs(navs, breaks.roots, lined),
    summed: lined.summed,
    memory: memoryOf(lined),
  };
}
