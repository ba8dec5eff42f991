import { type BothSides, bothSides } from '../../../../contracts/primitives';
import { type Match, PASSES } from '../../../../contracts/reports/report';
import type { TradeTable } from '../../../../shared/accounting/trade-columns/trade-table';
import { must } from '../../../../shared/base/collections';
import { unpack } from '../../../../shared/platform/store/packing';
import type { RowMatches } from './row-matches';

/** How many trades each match has on one side, then their refs and events, each ending in a line feed. */
interface SideColumns {
  counts: number[];
  refs: string;
  events: string;
}

/** A day's matches. Those of the sieve are nearly all, and say no more than which trades, so they are kept as columns. */
export interface StoredMatches {
  sifted?: BothSides<SideColumns> & { passes: Match['pass'][]; keys: string[] };
  others: Match[];
}

export function asColumns(
  { passes, counts, rows }: RowMatches,
  tables: BothSides<TradeTable>,
): StoredMatches['sifted'] {
  if (passes.length === 0) return undefined;
  let row = 0;
  return {
    passes: Array.from(passes.view(), (index) => must(PASSES[index], 'a pass')),
    keys: Array.from(counts.manager.view(), (count) => {
      row += count;
      return tables.manager.head(rows.manager.at(row - 1)).security;
    }),
    ...bothSides((side) => {
      const { ref, event } = tables[side].columns;
      const picked = rows[side].view();
      return {
        counts: Array.from(counts[side].view()),
        refs: ref.pick(picked).toString(),
        events: event.pick(picked).toString(),
      };
    }),
  };
}

export function listMatches({ sifted, others }: StoredMatches): Match[] {
  if (!sifted) return others;
  const { manager, custodian } = bothSides((side) => {
    const { counts, refs, events } = sifted[side];
    const [allRefs, allEvents] = [refs.split('\n'), events.split('\n')];
    let end = 0;
    return counts.map((count) => {
      end += count;
      return { refs: [...new Set(allRefs.slice(end - count, end))], events: allEvents.slice(end - count, end) };
    });
  });
  const listed = sifted.passes.map((pass, index): Match => {
    const [ours, theirs] = [must(manager[index], 'a match'), must(custodian[index], 'a match')];
    return {
      area: 'trade',
      pass,
      key: must(sifted.keys[index], 'a key'),
      managerRefs: ours.refs,
      custodianRefs: theirs.refs,
      managerEvents: ours.events,
      custodianEvents: theirs.events,
    };
  });
  return listed.concat(others);
}

export const unpackMatches = async (bytes: Buffer): Promise<Match[]> => listMatches(await unpack(bytes));
