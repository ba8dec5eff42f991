import type { ClosedDay } from '../../../contracts/books/closed-day';
import { type BothSides, bothSides, SIDES } from '../../../contracts/primitives';
import { MarkList } from '../../../shared/accounting/lots/marks';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { checkRedemptions, redemptionsOf } from '../../reconciler/duties/lots/check-lots';
import { marked, withLots } from '../../reconciler/duties/lots/with-lots';
import type { Carry } from '../../reconciler/engine/day/carry';
import { firstCarry } from '../../reconciler/engine/day/first-carry';
import type { Decision } from '../../reconciler/engine/matching/by-hand';
import { type Reconciled, reconcileDay } from '../../reconciler/engine/reconcile-day';
import type { FileBook } from './file-book';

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
  const marks = new MarkList();
  let carry: Carry | undefined;

  while (days.manager || days.custodian) {
    const { manager, custodian } = days;
    const date = [manager?.date, custodian?.date].sort()[0];
    const both = manager && custodian?.date === manager.date ? { manager, custodian } : undefined;
    if (both && carry) {
      const day = reconcileDay(carry, both, rules, decisionsOn(both.manager.date));
      carry = marked(day.carry, carry.mark, both, rules);
      marks.add(carry.mark);
      const reconciled = withLots(day, carry, [...checkRedemptions(redemptionsOf(both, rules), marks.on, rules)]);
      onDay(reconciled, both);
    } else {
      carry = both && marked(firstCarry(both), undefined, both, rules);
      marks.add(carry?.mark);
      for (const side of SIDES) {
        const day = days[side];
        if (day?.previousDate && day.date === date) alone[side].push(day.date);
      }
    }
    onClose?.(bothSides((side) => (days[side]?.date === date ? days[side] : undefined)));
    for (const side of SIDES) if (days[side]?.date === date) days[side] = await advance(side);
  }
  return alone;
}
