import type { ClosedDay } from '../../../../contracts/books/closed-day';
import { noRecords } from '../../../../contracts/books/records';
import { bothSides } from '../../../../contracts/primitives';
import { NEWEST_METHOD } from '../../../../contracts/terms/methods';
import { DayContext } from '../day/context/day-context';
import { firstCarry } from '../day/first-carry';

/**
 * A context for comparing two statements on their own. It has no history and no tolerance, and each book holds only
 * what `fill` gives it.
 */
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
