import { FILE_LIMITS } from '../../../../../contracts/files/statements';
import type { InboxCause } from '../../../../../contracts/inbox/causes';
import { LIMITS, type Side } from '../../../../../contracts/primitives';
import type { Db } from '../../context/reconciler';
import { BODIES } from '../../storage/bodies';
import { keepOriginal } from '../../uploads/uploads';
import type { FileRow, InboxTx } from './files';

export interface IncomingFile {
  side: Side;
  name: string;
  /** Where it came from, in words. */
  origin: string;
  /** The file, or only its size if it is over `FILE_LIMITS.bytes`. Such a file is listed, but not kept. */
  bytes: Buffer | number;
  /** The user, or the source in brackets, such as `(folder)`. It is the actor in the audit trail. */
  from: string;
  /** The id of the first of the files that came with it, such as those of one message. */
  batch?: number;
  /** Has it wait with this cause until someone places it. */
  hold?: InboxCause;
}

const ORIGIN_LENGTH = 1000;

/** A sender's text, made fit to store and show. The end is kept, since that is where file names differ. */
export function printable(text: string, most: number = LIMITS.nameLength): string {
  const plain = text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, ' ').trim();
  return (plain.length > most ? `…${plain.slice(1 - most)}` : plain).toWellFormed();
}

/**
 * Stores a file for the background to read and place, and returns its id. It is on disk once the transaction commits.
 * A source sets its mark in the same transaction, so that a crash neither loses a file nor takes it twice.
 */
export async function receiveFile(
  tx: InboxTx,
  { side, name, origin, bytes, from, batch, hold }: IncomingFile,
  nowMs: number,
  within: Partial<Pick<FileRow, 'parent' | 'approval' | 'by_hand'>> = {},
): Promise<number> {
  const body = typeof bytes === 'number' || bytes.length > FILE_LIMITS.bytes ? undefined : bytes;
  const { db } = tx;
  const digest = body ? await keepOriginal(tx, body) : '';
  const { id } = await db
    .insertInto('inbox_files')
    .values({
      ...within,
      batch: batch ?? 0,
      part: '',
      side,
      name: printable(name) || 'unnamed',
      origin: printable(origin, ORIGIN_LENGTH),
      digest,
      bytes: typeof bytes === 'number' ? bytes : bytes.length,
      received_by: from,
      received_at: nowMs,
      hold: hold && BODIES.inbox_files.cause.write(hold),
      status: 'received',
      due_at: 0,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  if (batch === undefined) await db.updateTable('inbox_files').set({ batch: id }).where('id', '=', id).execute();
  return id;
}

/** What a source last noted under a key of its own, such as a mailbox's last message. */
export async function markOf({ db }: Db, source: string, key: string): Promise<string | undefined> {
  const marks = db.selectFrom('inbox_marks').select('mark').where('source', '=', source);
  return (await marks.where('key', '=', key).executeTakeFirst())?.mark;
}

export async function setMark({ db }: InboxTx, source: string, key: string, mark: string): Promise<void> {
  const marked = db.insertInto('inbox_marks').values({ source, key, mark });
  await marked.onConflict((conflict) => conflict.columns(['source', 'key']).doUpdateSet({ mark })).execute();
}
