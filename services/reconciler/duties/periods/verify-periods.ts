import { SIDES } from '../../../../contracts/primitives';
import { sameContent, sha256 } from '../../../../shared/base/digest';
import { Altered } from '../../../../shared/platform/store/chain';
import type { Db } from '../../core/context/reconciler';
import { actsOf, keptFigures } from './acts';
import { daysOfBook, standingMonths, sumDays } from './stored-months';

function sameSums(stored: string, summed: string): boolean {
  try {
    return sameContent(JSON.parse(stored), JSON.parse(summed));
  } catch {
    return false;
  }
}

/** Holds the figures that were signed to the audit chain, and sums each stored month again from its days. */
export async function verifyPeriods(reader: Db, fund: string): Promise<void> {
  for (const [period, acts] of await actsOf(reader, fund)) {
    for (const act of acts) {
      if (sha256((await keptFigures(reader, act)) ?? '') !== act.figures)
        throw new Altered(
          `reconciler: the statements of ${fund} ${period} are not as they were ${act.kind} at ${act.at}`,
        );
    }
  }
  for (const side of SIDES) {
    let after = '';
    for (const { month, date, body } of await standingMonths(reader, fund, side).execute()) {
      // From the last stored month on, so that one which has been removed shows too.
      const days = await daysOfBook(reader, fund, side, after, date);
      if (!sameSums(body, await sumDays(reader, fund, side, days)))
        throw new Altered(`reconciler: its sums of the ${side}'s ${fund} ${month} do not match the book's days`);
      after = date;
    }
  }
}
