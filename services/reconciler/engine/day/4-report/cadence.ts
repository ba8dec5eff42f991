import type { Area, NotChecked } from '../../../../../contracts/reports/report';
import type { Cadence, Terms } from '../../../../../contracts/terms/terms';
import type { Calendar } from '../../../../../shared/accounting/calendar/calendar';
import { daysBetween } from '../../../../../shared/accounting/calendar/date';
import type { Finding } from '../context/finding';

const AREAS_OF = {
  trades: ['trade'],
  cash: ['cash-movement', 'cash-balance'],
  securities: ['position', 'instrument', 'corporate-action'],
} as const satisfies Partial<Record<keyof NonNullable<Terms['cadence']>, readonly Area[]>>;

const A_MONDAY = '1900-01-01';
const PERIODS = {
  weekly: { of: (date: string) => Math.floor(daysBetween(A_MONDAY, date) / 7), name: 'week' },
  monthly: { of: (date: string) => date.slice(0, 7), name: 'month' },
};

/** Whether `date` is a period's last trading day. At a calendar's end that cannot be known, so it is taken to be. */
export function isDue(cadence: Cadence | undefined, date: string, calendar: Calendar): boolean {
  if (!cadence || cadence === 'daily') return true;
  const next = calendar.after(date);
  return !next || PERIODS[cadence].of(next) !== PERIODS[cadence].of(date);
}

export function areasNotDue({ cadence = {} }: Terms, date: string, calendar: Calendar): NotChecked[] {
  return (['trades', 'cash', 'securities'] as const).flatMap((subject) => {
    const every = cadence[subject];
    if (!every || every === 'daily' || isDue(every, date, calendar)) return [];
    const reason = `the terms have ${subject} reconciled on the ${PERIODS[every].name}'s last trading day; until then only what moves the NAV is raised`;
    return AREAS_OF[subject].map((area) => ({ area, reason, cadence: every }));
  });
}

/**
 * The ids of the differences that can wait until their area is due. A root cause can wait if it leaves net assets alone
 * and has not been raised yet. So can whatever follows only from those. The NAV is reviewed daily, so what moves it
 * never waits.
 */
export function deferredIds(
  findings: readonly Finding[],
  notDue: readonly NotChecked[],
  date: string,
  before: readonly string[],
): Set<string> {
  const deferred = new Set<string>();
  if (notDue.length === 0) return deferred;
  const waiting = new Set(before);
  for (const { id, area, firstSeen, causedBy, effect } of findings) {
    const canWait =
      causedBy.length > 0
        ? area !== 'nav' && causedBy.every((cause) => deferred.has(cause))
        : effect === 0n && notDue.some((item) => item.area === area);
    if (canWait && (firstSeen === date || waiting.has(id))) deferred.add(id);
  }
  return deferred;
}
