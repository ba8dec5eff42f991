import type { StatedMovement } from '../../../../contracts/files/statements';
import type { Calendar } from '../../../../shared/accounting/calendar/calendar';
import { addDays, daysBetween } from '../../../../shared/accounting/calendar/date';
import {
  abs,
  type Decimal,
  decimal,
  integer,
  mulDiv,
  multiply,
  ONE,
  withinShare,
} from '../../../../shared/accounting/decimal/decimal';
import { groupBy, orderBy } from '../../../../shared/base/collections';

/** Shenzhen's codes do not spell their terms, as Shanghai's do. */
const SHENZHEN_DAYS = new Map(
  Object.entries({ '10': 1, '11': 2, '00': 3, '09': 4, '01': 7, '02': 14, '03': 28, '05': 91, '06': 182 }),
);
const YEAR = integer(365);
const MOST_INTEREST = decimal('0.05');
const RATE_PLACES = 12;

/** A repo that a row of a broker's statement opens, as the book needs it defined. */
export interface Repo {
  principal: Decimal;
  maturity: string;
  /** The yearly rate that earns the repo's interest from its date to its maturity. */
  rate: Decimal;
  interest: Decimal;
}

function termOf(security = ''): number | undefined {
  const [, shanghai, shenzhen = ''] = /^(?:204(\d{3})\.SH|1318(\d\d)\.SZ)$/.exec(security) ?? [];
  return Number(shanghai) || SHENZHEN_DAYS.get(shenzhen);
}

/**
 * The terms of a repo, from its opening row alone where that tells them, so that a day's statement and a month's book
 * it alike. An exchange's repo earns for the days from its first settlement to its last, each a trading day later than
 * the deal.
 */
export function repoOpenedBy(
  row: StatedMovement,
  back: StatedMovement | undefined,
  calendar: Calendar,
): Repo | undefined {
  if (!row.repo) return undefined;
  const { date } = row;
  const principal = decimal(row.repo.principal);
  const term = termOf(row.security);
  const maturity = row.repo.maturity ?? (term ? calendar.onOrAfter(addDays(date, term)) : back?.date);
  if (!maturity || maturity <= date || principal <= 0n) return undefined;
  const days = integer(daysBetween(date, maturity));
  const [from, until] = term ? [calendar.after(date), calendar.after(maturity)] : [date, maturity];
  const quoted =
    row.repo.rate &&
    from &&
    until &&
    mulDiv(decimal(row.repo.rate), integer(daysBetween(from, until)), days, RATE_PLACES);
  const paid = back && mulDiv(abs(decimal(back.amount)) - principal, YEAR, multiply(principal, days), RATE_PLACES);
  const rate = quoted || paid;
  if (rate === undefined || rate >= ONE) return undefined;
  return { principal, maturity, rate, interest: mulDiv(multiply(principal, days), rate, YEAR) };
}

/** For each row that opens a repo, the row of the same statement that ends it. */
export function repoEndings(movements: readonly StatedMovement[]): Map<StatedMovement, StatedMovement> {
  const endings = new Map<StatedMovement, StatedMovement>();
  const rows = movements.filter(({ nature = '' }) => /^(lending|borrowing)/.test(nature));
  for (const group of groupBy(rows, ({ security, nature = '' }) => `${security} ${nature.split('-')[0]}`).values()) {
    const open = new Set<StatedMovement>();
    for (const row of group.toSorted(orderBy(({ date }) => date))) {
      if (row.repo) {
        open.add(row);
        continue;
      }
      const fitting = [...open].filter(({ date, repo }) => {
        const interest = abs(decimal(row.amount)) - decimal(repo?.principal ?? '0');
        return date < row.date && interest >= 0n && withinShare(interest, MOST_INTEREST, decimal(row.amount));
      });
      const opening = fitting.find(({ ref }) => ref && ref === row.ref) ?? nearestInSize(fitting);
      if (!opening) continue;
      open.delete(opening);
      endings.set(opening, row);
    }
  }
  return endings;
}

/** Of the repos that a payment could end, the largest leaves the least to be interest. The oldest breaks a tie. */
function nearestInSize(rows: StatedMovement[]): StatedMovement | undefined {
  const size = ({ repo }: StatedMovement) => decimal(repo?.principal ?? '0');
  return rows.find((row) => rows.every((other) => size(other) <= size(row)));
}
