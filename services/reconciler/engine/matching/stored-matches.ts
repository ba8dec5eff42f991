import { bothSides } from '../../../../contracts/primitives';
import type { Match } from '../../../../contracts/reports/report';
import type { StoredSifted } from '../../../../shared/accounting/trade-columns/sieve';
import { must } from '../../../../shared/base/collections';

/** A day's matches. Nearly all are trades that the fast path matched, which are kept as columns to save space. */
export interface StoredMatches {
  sifted?: StoredSifted;
  others: Match[];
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
