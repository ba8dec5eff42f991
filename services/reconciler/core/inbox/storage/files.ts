import { sql, type Updateable } from 'kysely';
import type { Reading } from '../../../../../contracts/files/statements';
import type { InboxCause } from '../../../../../contracts/inbox/causes';
import { found } from '../../../../../shared/base/domain-error';
import type { Tx } from '../../../../../shared/platform/store/store';
import type { Db } from '../../context/reconciler';
import type { ReconcilerTables, RowOf } from '../../schema/tables';
import { BODIES, type ByHand } from '../../storage/bodies';

export type InboxTx = Tx<ReconcilerTables>;
export type FileRow = RowOf<'inbox_files'>;
export type FileChange = Updateable<ReconcilerTables['inbox_files']>;

export const subjectOfFile = (id: number): string => `inbox file ${id}`;
export const inboxFiles = ({ db }: Db) => db.selectFrom('inbox_files').selectAll();

export const fileRow = async (db: Db, id: number): Promise<FileRow> =>
  found(await inboxFiles(db).where('id', '=', id).executeTakeFirst(), `the inbox has no file ${id}`);

export const causeOf = ({ cause }: Pick<FileRow, 'cause'>): InboxCause | undefined =>
  cause ? BODIES.inbox_files.cause.read(cause) : undefined;
export const holdOf = ({ hold }: Pick<FileRow, 'hold'>) => causeOf({ cause: hold });
export const subjectOf = ({ subject }: Pick<FileRow, 'subject'>) =>
  subject ? BODIES.inbox_files.subject.read(subject) : undefined;
export const byHandOf = ({ by_hand }: FileRow): ByHand | undefined =>
  by_hand ? BODIES.inbox_files.by_hand.read(by_hand) : undefined;

export const waitingFor = (cause: InboxCause): FileChange => ({
  status: 'waiting',
  cause: BODIES.inbox_files.cause.write(cause),
});
export const AGAIN: FileChange = { status: 'received', due_at: 0, cause: null, other: null, dismissed: null };

/** Starts an update of some files, which are not due afterwards unless `change` says so. */
export const changeFiles = ({ db }: InboxTx, change: FileChange) =>
  db.updateTable('inbox_files').set({ due_at: null, ...change, revision: sql`revision + 1` });

export async function changeFile(tx: InboxTx, id: number, change: FileChange): Promise<void> {
  await changeFiles(tx, change).where('id', '=', id).execute();
}

/** Changes a file unless it has changed since it was read, and returns whether it did. The row stays locked. */
export async function claimFile(tx: InboxTx, { id, revision }: FileRow, change: FileChange): Promise<boolean> {
  const update = changeFiles(tx, change).where('id', '=', id).where('revision', '=', revision);
  return (await update.executeTakeFirstOrThrow()).numUpdatedRows === 1n;
}

export async function originalOf({ db }: Db, { digest }: Pick<FileRow, 'digest'>): Promise<Buffer | undefined> {
  return (await db.selectFrom('attachments').select('body').where('digest', '=', digest).executeTakeFirst())?.body;
}

export async function keptReading({ db }: Db, file: number): Promise<Reading | undefined> {
  const row = await db.selectFrom('inbox_readings').select('body').where('file', '=', file).executeTakeFirst();
  return row && BODIES.inbox_readings.body.read(row.body);
}

export async function keepReading({ db }: InboxTx, file: number, reading: Reading): Promise<void> {
  const kept = db.insertInto('inbox_readings').values({ file, body: await BODIES.inbox_readings.body.write(reading) });
  await kept.onConflict((conflict) => conflict.column('file').doNothing()).execute();
}

export async function dropReading({ db }: InboxTx, file: number): Promise<void> {
  await db.deleteFrom('inbox_readings').where('file', '=', file).execute();
}
