import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import type { ExpectedAccrual } from '../../../../../contracts/reports/yesterday';
import { daysBetween } from '../../../../../shared/accounting/calendar/date';
import {
  abs,
  type Decimal,
  decimal,
  integer,
  money,
  multiply,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { AccrualBase, KeptAccount } from '../../day/context/day-before';
import { accruedIn } from './accrual-base';

/** The calendar days after one compared day, through the next. */
export interface Period {
  after: string;
  through: string;
  before: BothSides<AccrualBase>;
  today: BothSides<AccrualBase>;
  /** Only if terms are in force for all of it. */
  rules?: Rules | undefined;
}

/** The accounts that a root is about, on each side and on both days. */
export interface Accrual {
  code: string;
  before: BothSides<KeptAccount[]>;
  today: BothSides<KeptAccount[]>;
}

export interface Expectation {
  basis: ExpectedAccrual['basis'];
  rate?: string | undefined;
  expected: BothSides<Decimal>;
  paid?: Decimal;
  /** How far off the estimate may be, when a day in between is missing. */
  margin?: Decimal;
}

const FEN = decimal('0.01');

export const daysIn = ({ after, through }: Period): number => daysBetween(after, through);

export const risesOf = ({ before, today }: Accrual): BothSides<Decimal> =>
  bothSides((side) => accruedIn(today[side]) - accruedIn(before[side]));

/** The first valuation day that the period skips, if any. */
export function firstMissingDay({ after, through, rules }: Period): string | undefined {
  const next = rules?.valuationDays.after(after);
  return next !== undefined && next < through ? next : undefined;
}

/** Who has what is expected. A side that rounds the period once, and not each day, may be a fen a day off. */
export function verdictOn(period: Period, accrual: Accrual, expectation: Expectation): ExpectedAccrual {
  const { basis, rate, expected, paid = 0n, margin = 0n } = expectation;
  const [days, rises] = [daysIn(period), risesOf(accrual)];
  const accrued = bothSides((side) => rises[side] + paid);
  const within = (slack: Decimal) => SIDES.filter((side) => abs(accrued[side] - expected[side]) <= slack);
  const exact = basis === 'terms' && margin === 0n ? within(0n) : [];
  const rounding = FEN * BigInt(basis === 'terms' ? days - 1 : 2 * days);
  const [first, second] = exact.length > 0 ? exact : within(rounding + margin);
  return {
    side: second ? 'both' : (first ?? 'neither'),
    basis,
    after: period.after,
    through: period.through,
    days,
    ...(rate && { rate }),
    expected: bothSides((side) => money(expected[side])),
    accrued: bothSides((side) => money(accrued[side])),
    ...(paid !== 0n && { paid: money(paid) }),
    ...(margin !== 0n && { estimated: true }),
  };
}

export const namesOneSide = ({ side }: ExpectedAccrual): boolean => side === 'manager' || side === 'custodian';

/** Which side went on as both did on the day before. If they differed then, neither pace is a guide. */
export function byPace(period: Period, accrual: Accrual): ExpectedAccrual | undefined {
  const known = SIDES.every(
    (side) => accrual.before[side].length > 0 && accrual.before[side].every(({ pace }) => pace),
  );
  const paces = bothSides((side) => sum(accrual.before[side], ({ pace = '0' }) => decimal(pace)));
  if (!known || paces.manager === 0n || abs(paces.manager - paces.custodian) > FEN + paces.manager / 1000n)
    return undefined;
  if (SIDES.some((side) => risesOf(accrual)[side] < 0n)) return undefined;
  const expected = bothSides((side) => multiply(paces[side], integer(daysIn(period))));
  const verdict = verdictOn(period, accrual, { basis: 'pace', expected });
  return namesOneSide(verdict) ? verdict : undefined;
}
