import { SIDES } from '../../../../contracts/primitives';
import { quoted } from '../../../../shared/base/input-error';
import type { Books } from '../context/fund-view';
import type { Condition } from '../storage/bodies';
import { datedAheadOf } from '../storage/funds';

const GROUPS_NAMED = 10;

/** Until its date comes, such an event is in no NAV and no report, so nothing else would show it. */
export function datedAheadCondition(fund: string, books: Books): Condition | undefined {
  const details = SIDES.flatMap((side) => {
    const { groups = [] } = datedAheadOf(books[side]) ?? {};
    const lines = groups.slice(0, GROUPS_NAMED).map(({ date, type, count, ids }) => {
      const more = count > ids.length ? ` and ${count - ids.length} more` : '';
      return `The ${side}'s book holds ${type} dated ${date}: ${ids.map(quoted).join(', ')}${more}.`;
    });
    const rest = groups.length - lines.length;
    return rest > 0 ? [...lines, `The ${side}'s book holds ${rest} more such groups of events.`] : lines;
  });
  if (details.length === 0) return undefined;
  return {
    fund,
    bundle: `ahead/${fund}`,
    severity: 'warning',
    reasons: ['dated-ahead'],
    title: `Events ${fund ? `of ${fund}` : 'for every fund'} are dated ahead, and are not booked until then`,
    details,
  };
}
