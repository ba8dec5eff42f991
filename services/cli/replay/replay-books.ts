import type { ClosedDay } from '../../../contracts/books/closed-day';
import { type BothSides, bothSides, SIDES } from '../../../contracts/primitives';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { lotsCheck } from '../../reconciler/duties/lots/day-check';
import {
  assembleDay,
  beginDays,
  type DayCheckLoader,
  isReportedAtOnce,
  loadChecks,
} from '../../reconciler/engine/assemble-day';
import type { Carry } from '../../reconciler/engine/day/context/carry';
import type { Days } from '../../reconciler/engine/day/context/day-context';
import { CarriesInMemory, type EarlierDays } from '../../reconciler/engine/earlier-days';
import type { Decision } from '../../reconciler/engine/matching/decisions';
import type { Reconciled } from '../../reconciler/engine/reconcile-day';
import type { FileBook } from './file-book';

/** The duties' checks that need no store. Naming them here spares `replay` from loading all that a service does. */
export const REPLAYED_CHECKS: readonly DayCheckLoader<EarlierDays>[] = [lotsCheck];

/** Walks both books through their days in step. Returns the days that only one of them reaches. */
export async function replayBooks(
  books: BothSides<FileBook>,
  rules: Rules,
  onDay: (reconciled: Reconciled, days: BothSides<ClosedDay>) => void,
  onClose?: (days: Partial<BothSides<ClosedDay>>) => void,
  decisionsOn: (date: string) => readonly Decision[] = () => [],
): Promise<BothSides<string[]>> {
  const streams = bothSides((side) => books[side].days());
  const advance = async (side: keyof typeof streams): Promise<ClosedDay | undefined> =>
    (await streams[side].next()).value;
  const days = { manager: await advance('manager'), custodian: await advance('custodian') };
  const alone = bothSides((): string[] => []);
  const earlier = new CarriesInMemory();
  const start: Partial<Days> = {};
  let carry: Carry | undefined;

  while (days.manager || days.custodian) {
    const { manager, custodian } = days;
    const date = [manager?.date, custodian?.date].sort()[0];
    const both = manager && custodian?.date === manager.date ? { manager, custodian } : undefined;
    if (both && !carry && start.manager && start.custodian && isReportedAtOnce(both)) {
      carry = beginDays({ manager: start.manager, custodian: start.custodian }, rules, REPLAYED_CHECKS);
      earlier.add(carry);
    }
    // Each book as it stood when the later of them was taken on.
    if (!start.manager || !start.custodian)
      for (const side of SIDES) if (days[side]?.date === date) start[side] = days[side];
    if (both && carry) {
      const today = { carry, days: both, rules };
      const checks = await loadChecks(REPLAYED_CHECKS, earlier, today);
      const reconciled = assembleDay({
        ...today,
        decisions: decisionsOn(both.manager.date),
        evidence: 'no-store',
        checks,
      });
      carry = reconciled.carry;
      onDay(reconciled, both);
    } else {
      if (both) carry = beginDays(both, rules, REPLAYED_CHECKS);
      for (const side of SIDES) {
        const day = days[side];
        if (day?.previousDate && day.date === date) alone[side].push(day.date);
      }
    }
    if (both && carry) earlier.add(carry);
    onClose?.(bothSides((side) => (days[side]?.date === date ? days[side] : undefined)));
    for (const side of SIDES) if (days[side]?.date === date) days[side] = await advance(side);
  }
  return alone;
}
