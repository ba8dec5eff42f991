import type { BothSides } from '../../../../../contracts/primitives';
import type { Pair } from '../../../../../contracts/words';
import type { Finding } from '../../day/context/finding';
import type { Leaf } from '../gaps/sheet';

export interface SheetFinding extends Finding {
  /** For a root in a balance: its code in the standard chart, each side's leaves, and the holding that it belongs to. */
  balance?: { code: string; leaves: BothSides<Leaf[]>; security: string | undefined };
}

/** Adds a sentence after a finding's own. */
export const withRemark = <F extends Finding>(finding: F, [en, zh]: Pair): F => ({
  ...finding,
  remarks: [...(finding.remarks ?? []), { en, zh }],
});
