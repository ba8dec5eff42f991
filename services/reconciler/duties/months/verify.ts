import { SIDES } from '../../../../contracts/primitives';
import { sameContent } from '../../../../shared/base/digest';
import { Altered } from '../../../../shared/platform/store/chain';
import type { Db } from '../../core/context/reconciler';
import type { BookMonth } from './rules/book-month';
import { daysOfBook, standingMonths, sumDays } from './storage/stored-months';
import { monthBody } from './storage/tables';

function sameSums(stored: string, summed: BookMonth | undefined): boolean {
  try {
    return sameContent(monthBody.read(stored), summed);
  } catch {
    return false;
  }
}

/** Sums each stored month again from its days. */
export async function verifyMonths(reader: Db, fund: string): Promise<void> {
  for (const side of SIDES) {
    let after = '';
    for (const { month, date, body } of await standingMonths(reader, fund, side).execute()) {
      // The days start after the previous stored month, so that a deleted month is noticed too.
      const days = await daysOfBook(reader, fund, side, after, date);
      if (!sameSums(body, await sumDays(reader, fund, side, days)))
        throw new Altered(`reconciler: its sums of the ${side}'s ${fund} ${month} do not match the book's days`);
      after = date;
    }
  }
}
