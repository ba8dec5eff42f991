import type { BookFlag, ClosedDay } from '../../../../../contracts/books/closed-day';
import { otherSide, type Side } from '../../../../../contracts/primitives';
import type { Repeat } from '../../../../../contracts/reports/report';
import { shortList } from '../../../../../contracts/wording/report-doubts';
import type { Days } from '../context/day-context';
import type { Finding } from '../context/finding';
import { contentOf, repeatableRecords } from './record-content';

/** The flags which say that one book's records may have been sent twice. */
export function repeatFlags(side: Side, days: Days, repeats: readonly Repeat[], findings: readonly Finding[]) {
  const own = repeats.filter(({ book }) => book === side);
  const flagOf = (code: BookFlag['code'], items: readonly Repeat[]): BookFlag[] => {
    const subject = shortList([...new Set(items.map(({ ref }) => ref))]);
    const copies = items.reduce((count, { events }) => count + events.length, 0);
    return copies > 0 ? [{ code, subject, value: String(copies) }] : [];
  };
  const notes = days[side].notes ?? [];
  const mended = notes.length > 0 && own.length === 0 && hasCaughtUp(side, days, findings);
  return [
    ...flagOf(
      'repeated-ref',
      own.filter(({ firstOn }) => !firstOn),
    ),
    ...flagOf(
      'repeated-later',
      own.filter(({ firstOn }) => firstOn),
    ),
    ...notes.filter((note) => !(mended && isOverCount(note))),
  ];
}

const isOverCount = ({ code }: BookFlag): boolean => code === 'event-count';

/**
 * Whether a book is over its feed's event count only because a missing record was sent late. That is taken to be so if
 * the other book is within its own count and has every record that this one has.
 */
function hasCaughtUp(side: Side, days: Days, findings: readonly Finding[]): boolean {
  const other = otherSide(side);
  const { previousDate = '' } = days[side];
  const hasAlone = findings.some(
    ({ records }) => records?.[other].length === 0 && records[side].some(({ date }) => date > previousDate),
  );
  return !days[other].notes?.some(isOverCount) && !hasAlone && !looksDoubled(days[side]);
}

/**
 * Whether a third or more of a day's records are copies under other refs, as half are in a day that was sent twice.
 * This is needed because the other feed may give no count.
 */
function looksDoubled({ records }: ClosedDay): boolean {
  const all = [records.trades, ...repeatableRecords(records).map(([, list]) => list)].flat();
  const copies = all.length - new Set(all.map((record) => contentOf({ ...record, ref: '' }))).size;
  return copies > 0 && 3 * copies >= all.length;
}
