import type { ClosedDay } from '../../contracts/closed-day';
import { linkHash } from '../store/chain';
import { packText, unpack, unpackText } from '../store/packing';
import { dayRecords, type OtherRecords, otherRecords, tradeTableOf } from './day-records';
import { type StoredTable, TradeTable } from './trade-table';

/** A closed day as it is stored and sent. The state is apart, as the next day and most reads need nothing else. */
export interface PackedDay {
  state: Buffer;
  activity: Buffer;
}

/** A day's digest covers the one before, so equal digests mean equal histories. */
const dayDigest = (previousDigest: string, state: string, activity: string): string =>
  linkHash(previousDigest, state, activity);

type Activity = Omit<ClosedDay, 'state' | 'records'> & { records: OtherRecords; trades: StoredTable };

export function serialiseDay({ state, records, ...rest }: ClosedDay, previousDigest: string) {
  const activity: Activity = { ...rest, records: otherRecords(records), trades: tradeTableOf(records).toJSON() };
  const texts = [JSON.stringify(state), JSON.stringify(activity)] as const;
  return {
    digest: dayDigest(previousDigest, ...texts),
    pack: async (): Promise<PackedDay> => ({ state: await packText(texts[0]), activity: await packText(texts[1]) }),
  };
}

/** Whether a stored day is still what its digest says, and is filed under its own market. */
export const isIntact = (
  day: PackedDay & { digest: string; previous_digest: string; market: string | null },
): Promise<boolean> =>
  Promise.all([unpackText(day.state), unpackText(day.activity)]).then(
    ([state, activity]) =>
      dayDigest(day.previous_digest, state, activity) === day.digest &&
      (JSON.parse(state).market ?? null) === day.market,
    () => false,
  );

export async function unpackDay(packed: PackedDay): Promise<ClosedDay> {
  const { records, trades, ...rest } = await unpack<Activity>(packed.activity);
  return { ...rest, state: await unpack(packed.state), records: dayRecords(() => TradeTable.parse(trades), records) };
}
