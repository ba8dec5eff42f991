import type { Static } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { SESSION_MS, Session, Token, User } from '../../../contracts/api/access';
import { CalendarSpan } from '../../../contracts/terms/calendars';
import { Terms } from '../../../contracts/terms/terms';
import type { SettingMessage } from '../../../contracts/topics/messages';
import { enqueue } from '../bus/outbox';
import type { CommonTables } from '../store/common-tables';
import type { Reader, Tx } from '../store/store';
import { jsonColumn } from '../store/stored-body';

/** Terms are keyed by fund, calendars and users by name, and tokens and sessions by their hash. */
export const SETTING_VALUES = {
  terms: Type.Array(Terms, { minItems: 1 }),
  calendar: Type.Array(CalendarSpan),
  user: User,
  token: Token,
  session: Session,
};
type Kind = SettingMessage['kind'];
type Value<K extends Kind> = Static<(typeof SETTING_VALUES)[K]>;

/** `settings.value`, for a kind that is known, and for a setting of any kind. */
const valueColumn = <K extends Kind>() => jsonColumn<Value<K>>();
export const settingValueColumn = jsonColumn<unknown>();

/** A stamp that is greater than `previous`. It is at least the time, so it also exceeds any stamp lost in a restore. */
export const nextStamp = (previous: number, nowMs: number): number => Math.max(previous + 1, nowMs);

const settingRow = ({ db }: Reader<CommonTables>, kind: Kind, key: string) =>
  db
    .selectFrom('settings')
    .select(['stamp', 'value'])
    .where('kind', '=', kind)
    .where('key', '=', key)
    .executeTakeFirst();

export async function getSetting<K extends Kind>(reader: Reader<CommonTables>, kind: K, key: string) {
  const row = await settingRow(reader, kind, key);
  return row && valueColumn<K>().read(row.value);
}

/** All the settings of a kind, or only those with one of `keys`. */
export async function listSettings<K extends Kind>(
  { db, among }: Reader<CommonTables>,
  kind: K,
  keys?: readonly string[],
) {
  const rows = await db
    .selectFrom('settings')
    .select(['key', 'value'])
    .where('kind', '=', kind)
    .$if(keys !== undefined, (query) => query.where(among('key', keys ?? [])))
    .orderBy('key')
    .execute();
  return rows.map(({ key, value }) => ({ key, value: valueColumn<K>().read(value) }));
}

/** Stores a setting unless a newer one is there. Returns whether it did. */
export async function storeSetting({ db }: Tx<CommonTables>, { kind, key, stamp, value }: SettingMessage) {
  if (kind === 'session') {
    // A stamp is at least the time of writing, so these sessions have expired.
    await db
      .deleteFrom('settings')
      .where('kind', '=', kind)
      .where('stamp', '<', stamp - SESSION_MS)
      .execute();
  }
  const change = { stamp, value: settingValueColumn.write(value) };
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('settings')
    .values({ kind, key, ...change })
    .onConflict((conflict) => conflict.columns(['kind', 'key']).doUpdateSet(change).where('settings.stamp', '<', stamp))
    .executeTakeFirstOrThrow();
  return numInsertedOrUpdatedRows === 1n;
}

const SETTINGS = 'settings';

/** Keeps every setting as it is until the transaction ends. */
export const lockSettings = (tx: Tx<CommonTables>): Promise<void> => tx.lock([SETTINGS]);

/** Sends the books every setting again with its stamp, so that a book ignores those that it already has. */
export async function resendSettings(tx: Tx<CommonTables>, nowMs: number): Promise<void> {
  const rows = await tx.db.selectFrom('settings').selectAll().orderBy('kind').orderBy('key').execute();
  await enqueue(
    tx,
    rows.map((row) => ({
      topic: 'settings',
      key: row.key,
      value: { ...row, value: settingValueColumn.read(row.value) },
    })),
    nowMs,
  );
}

/** Sends the books every setting under a new stamp, which also wins over one that they have and this store has lost. */
export async function republishSettings(tx: Tx<CommonTables>, now: () => number): Promise<void> {
  for (const kind of Object.keys(SETTING_VALUES) as Kind[])
    for (const { key, value } of await listSettings(tx, kind)) await publishSetting(tx, kind, key, value, now());
}

/** Changes a setting at the reconciler, which owns them all, and sends it to both books. */
export async function publishSetting<K extends Kind>(
  tx: Tx<CommonTables>,
  kind: K,
  key: string,
  value: Value<K>,
  nowMs: number,
) {
  await tx.lock([SETTINGS], 'shared');
  await tx.lock([`setting:${key}`]);
  const message: SettingMessage = {
    kind,
    key,
    stamp: nextStamp((await settingRow(tx, kind, key))?.stamp ?? 0, nowMs),
    value,
  };
  await storeSetting(tx, message);
  await enqueue(tx, [{ topic: 'settings', key, value: message }], nowMs);
}
