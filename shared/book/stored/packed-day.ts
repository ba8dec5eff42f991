import type { BookState, ClosedDay } from '../../../contracts/books/closed-day';
import { FIRST_METHOD } from '../../../contracts/terms/methods';
import type { OtherRecords } from '../../accounting/records/records';
import { dayRecords, otherRecords, tradeTableOf } from '../../accounting/trade-columns/day-records';
import { type StoredTable, TradeTable } from '../../accounting/trade-columns/trade-table';
import { canonicalJson } from '../../base/digest';
import { linkHash } from '../../platform/store/chain';
import { packText, unpackText } from '../../platform/store/packing';
import { jsonColumn, packedColumn } from '../../platform/store/stored-body';

// A day is stored as two JSON texts, and its digest is taken over them.
// Form 1 has its keys in no set order, and no `form`, `method` or `notes`. It is still read, and never written.
// Form 2 has the fields listed below, with the keys of every object sorted.
const FORM = 2;

/** A closed day as it is stored and sent. The state is apart, as the next day and most reads need nothing else. */
export interface PackedDay {
  state: Buffer;
  activity: Buffer;
}

type Activity = Omit<ClosedDay, 'state' | 'records'> & { form: number; records: OtherRecords; trades: StoredTable };

/** Every field must be named, so a new one does not compile until someone has decided how it is stored. */
type Listed<T> = Record<keyof T, unknown> & T;

// Only `serialiseDay` writes these columns, because it needs their text for the digest.
const stateText = jsonColumn<BookState>();
const activityColumn = packedColumn<Activity>();

/** Reads a day's state without its activity. */
export const unpackState = async (state: Buffer): Promise<BookState> => stateText.read(await unpackText(state));

/** Reads a day's records, apart from its trades. A day that a valuation table stands for does not show them. */
export async function unpackOtherRecords(activity: Buffer): Promise<OtherRecords | undefined> {
  const { records, stated } = await activityColumn.read(activity);
  return stated ? undefined : records;
}

const stateForm = (state: BookState): Listed<BookState> => ({
  accounts: state.accounts,
  cash: state.cash,
  classes: state.classes,
  closes: state.closes,
  date: state.date,
  dues: state.dues,
  instruments: state.instruments,
  market: state.market,
  netAssets: state.netAssets,
  notSetOff: state.notSetOff,
  otherPrices: state.otherPrices,
  plans: state.plans,
  pockets: state.pockets,
  positions: state.positions,
  rates: state.rates,
  spreading: state.spreading,
  subAccounts: state.subAccounts,
  unknown: state.unknown,
});

const activityForm = (day: ClosedDay): Listed<Activity> => ({
  closingEntries: day.closingEntries,
  date: day.date,
  entitlements: day.entitlements,
  flags: day.flags,
  form: FORM,
  fund: day.fund,
  method: day.method,
  notes: day.notes,
  previousDate: day.previousDate,
  records: otherRecords(day.records),
  stated: day.stated,
  table: day.table,
  termsDigest: day.termsDigest,
  trades: tradeTableOf(day.records).toJSON(),
});

/** All that a day says, whichever form it was stored in. */
export const contentOf = (day: ClosedDay) => ({ state: stateForm(day.state), ...activityForm(day) });

/** A day's digest covers the one before, so equal digests mean equal histories. */
const dayDigest = (previousDigest: string, state: string, activity: string): string =>
  linkHash(previousDigest, state, activity);

export function serialiseDay(day: ClosedDay, previousDigest: string) {
  const texts = [canonicalJson(stateForm(day.state)), canonicalJson(activityForm(day))] as const;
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
      (stateText.read(state).market ?? null) === day.market,
    () => false,
  );

/** The one reader of every form. */
export async function readDay(packed: PackedDay): Promise<{ form: number; day: ClosedDay }> {
  const { form = 1, method = FIRST_METHOD, records, trades, ...rest } = await activityColumn.read(packed.activity);
  const state = await unpackState(packed.state);
  return { form, day: { ...rest, method, state, records: dayRecords(() => TradeTable.parse(trades), records) } };
}

export const unpackDay = async (packed: PackedDay): Promise<ClosedDay> => (await readDay(packed)).day;
