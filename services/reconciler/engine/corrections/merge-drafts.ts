import type { BookEvent } from '../../../../contracts/events/events';
import { linksOf } from '../../../../shared/accounting/feed/corrections';
import { groupBy, indexBy, must } from '../../../../shared/base/collections';
import { canonicalJson } from '../../../../shared/base/digest';
import { conflict } from '../../../../shared/base/domain-error';
import { quoted } from '../../../../shared/base/input-error';

type Figures = Record<string, string>;
const LISTS = ['prices', 'rates', 'perUsd'] as const;
type Listing = BookEvent & Partial<Record<(typeof LISTS)[number], Figures>>;

/** Applies to the original figures whatever each draft changes, adds or drops. */
function mergedFigures(original: Figures = {}, drafts: readonly Figures[]): Figures | undefined {
  const keys = new Set([original, ...drafts].flatMap(Object.keys));
  const entries = [...keys].flatMap((key): [string, string][] => {
    const value = (drafts.find((draft) => draft[key] !== original[key]) ?? original)[key];
    return value === undefined ? [] : [[key, value]];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function merged(target: string, drafts: readonly Listing[], original: Listing | undefined): BookEvent {
  const first = must(drafts[0], 'a draft');
  const lists = original?.type === 'prices.published' || original?.type === 'rates.published';
  if (!original || !lists || drafts.some(({ type }) => type !== original.type)) {
    throw conflict(
      'no-proposal',
      `these breaks need different corrections of event ${quoted(target)}; take them in turn`,
    );
  }
  const figures = LISTS.map((list) => [
    list,
    mergedFigures(
      original[list],
      drafts.map((draft) => draft[list] ?? {}),
    ),
  ]);
  const kept = figures.filter(([, each]) => each);
  const { prices: _, rates: __, perUsd: ___, ...rest } = first;
  return kept.length > 0
    ? ({ ...rest, ...Object.fromEntries(kept) } as BookEvent)
    : { id: '', type: 'event.cancelled', fund: first.fund, date: first.date, target };
}

/**
 * Makes one correction out of the drafts for several breaks. Two drafts may replace the same list of prices or rates,
 * each mending only its own figure. A book keeps only one replacement of an event, so they are merged.
 */
export async function mergeDrafts(
  drafts: readonly BookEvent[],
  originalOf: (id: string, date: string) => Promise<BookEvent | undefined>,
): Promise<BookEvent[]> {
  const distinct = [...indexBy(drafts, canonicalJson).values()];
  const events: BookEvent[] = [];
  for (const [target, group] of groupBy(distinct, (draft) => linksOf(draft)[0]?.target ?? draft)) {
    const first = must(group[0], 'a draft');
    const isAlone = typeof target !== 'string' || group.length === 1;
    events.push(isAlone ? first : merged(target, group, await originalOf(target, first.date)));
  }
  return events;
}
