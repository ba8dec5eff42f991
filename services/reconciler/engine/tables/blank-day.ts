import type { ClosedDay } from '../../../../contracts/books/closed-day';
import { noRecords } from '../../../../contracts/books/records';
import { bothSides } from '../../../../contracts/primitives';
import type { ClassReport, DayReport, NotChecked } from '../../../../contracts/reports/report';
import { NEWEST_METHOD } from '../../../../contracts/terms/methods';
import type { Decimal } from '../../../../shared/accounting/decimal/decimal';
import { DayContext, type Finding } from '../day/finding';
import { firstCarry } from '../day/first-carry';
import { breakOf, bridgeOf, outcomeOf } from '../day/verdict';

/** The context of two statements: no history, no tolerance, and books that hold only `fill`. */
export function blankContext(
  fund: string,
  date: string,
  fill: (side: 'manager' | 'custodian') => Partial<ClosedDay['state']> = () => ({}),
): DayContext {
  const empty = { date, netAssets: '0.00', classes: [], cash: [], positions: [], closes: [], accounts: [], dues: [] };
  const records = noRecords();
  const day: ClosedDay = {
    fund,
    date,
    termsDigest: '',
    method: NEWEST_METHOD,
    state: empty,
    records,
    closingEntries: [],
    flags: [],
  };
  const fees = { management: '0', custody: '0' };
  const terms = { fund, currency: 'CNY', calendar: 'XSHG', navDecimals: 4, fees, classes: [] };
  const days = bothSides((side) => ({ ...day, state: { ...empty, ...fill(side) } }));
  return new DayContext(firstCarry(bothSides(() => day)), days, terms);
}

/** What comparing two statements of any kind gives. */
export interface Compared extends Partial<Pick<DayReport, 'matched' | 'review'>> {
  context: DayContext;
  findings: Finding[];
  /** The figure that the bridge explains, and the manager's less the custodian's. */
  measure: string;
  difference: Decimal;
  classes?: ClassReport[];
  notChecked: NotChecked[];
}

export function reportOf(compared: Compared): DayReport {
  const { context, findings, difference, notChecked, classes = [], matched = [], review = [] } = compared;
  const breaks = findings.map(breakOf);
  return {
    fund: context.terms.fund,
    date: context.date,
    outcome: outcomeOf(classes, breaks),
    classes,
    breaks,
    bridge: bridgeOf(findings, new Set(), difference, 0n),
    tolerated: [],
    matched,
    review,
    flags: [],
    overdue: [],
    notChecked,
  };
}
