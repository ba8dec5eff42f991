import { sha256 } from '../../../../shared/base/digest';
import { Altered } from '../../../../shared/platform/store/chain';
import type { Db } from '../../core/context/reconciler';
import { actsOf, keptFigures } from './storage/acts';

/** Checks that the stored statements of each act still have the hash that the audit chain records. */
export async function verifyPeriods(reader: Db, fund: string): Promise<void> {
  for (const [period, acts] of await actsOf(reader, fund)) {
    for (const act of acts) {
      if (sha256((await keptFigures(reader, act)) ?? '') !== act.figures)
        throw new Altered(
          `reconciler: the statements of ${fund} ${period} are not as they were ${act.kind} at ${act.at}`,
        );
    }
  }
}
