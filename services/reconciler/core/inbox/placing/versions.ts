import { sha256 } from '../../../../../shared/base/digest';
import type { FundTransaction } from '../../context/reconciler';
import { uploadsOf } from '../../uploads/uploads';
import {
  causeOf,
  changeFile,
  changeFiles,
  dropReading,
  type FileChange,
  type FileRow,
  type InboxTx,
  inboxFiles,
  originalOf,
  waitingFor,
} from '../storage/files';
import { type Candidate, passes } from './candidate';

/** The uploads that were made of these very bytes, for any book. */
export const uploadsOfFile = (tx: FundTransaction, { digest, part }: FileRow) =>
  uploadsOf(tx, tx.fund).where('digest', '=', digest).where('part', '=', part).execute();

function standingUpload({ db, fund }: FundTransaction, book: string, date: string) {
  const events = db
    .selectFrom('upload_events')
    .select('upload')
    .where((eb) => eb.and({ fund, book, date }));
  return db
    .selectFrom('uploads')
    .select(['id', 'uploaded_at'])
    .where('id', 'in', events.where('scope', 'in', ['fund.opened', 'day.stated']))
    .orderBy('id', 'desc')
    .execute();
}

/** What becomes of a table because of the other versions of its day, or undefined if it is the one to stand. */
export async function amongVersions(
  tx: FundTransaction,
  table: Candidate,
  date: string,
  isTakeOnByHand: boolean,
): Promise<FileChange | undefined> {
  const { row, content } = table;
  const { side } = row;
  const ofDay = inboxFiles(tx).where((eb) => eb.and({ fund: tx.fund, side, date }));
  const versions = await ofDay
    .where('status', 'in', ['placed', 'superseded'])
    .where('upload', 'is not', null)
    .execute();
  const uploads = await uploadsOfFile(tx, row);
  const own = uploads.filter(({ book }) => book === side);
  const sameFigures = new Set([
    ...own.map(({ id }) => id),
    ...versions.flatMap((each) => (each.content === content && each.upload) || []),
  ]);
  const standing = await standingUpload(tx, side, date);
  const fileOf = (upload: number) => versions.find((each) => each.upload === upload && each.status === 'placed');

  const same = standing.find(({ id }) => sameFigures.has(id));
  if (same) return isTakeOnByHand ? undefined : { status: 'duplicate', upload: same.id, other: fileOf(same.id)?.id };

  const [current] = standing;
  if (!passes(table, 'older-version')) {
    const cameBefore = versions.some((each) => each.content === content) || own.some(({ rounds }) => rounds > 0);
    const wasWithdrawn = own.some(({ status }) => status === 'withdrawn');
    if (wasWithdrawn || (cameBefore && current)) return waitingFor({ code: 'older-version', date });
    const file = current && fileOf(current.id);
    if (current && (file ? file.batch > row.batch : current.uploaded_at > row.received_at))
      return { status: 'superseded', other: file?.id };
    if (file?.batch === row.batch && !passes(table, 'two-versions'))
      return waitingFor({ code: 'two-versions', date, file: file.id });
  }
  return undefined;
}

/** A table that is placed supersedes the one that stood for its day, and those of that day that came before and wait. */
export async function supersedeVersions(tx: FundTransaction, row: FileRow, date: string): Promise<void> {
  const superseded = await changeFiles(tx, { status: 'superseded', other: row.id })
    .where((eb) => eb.and({ fund: tx.fund, side: row.side, date }))
    .where('id', '<>', row.id)
    .where('content', 'is not', null)
    .where((eb) => eb('status', '=', 'placed').or(eb('status', '=', 'waiting').and('batch', '<', row.batch)))
    .returning('id')
    .execute();
  for (const { id } of superseded) await dropReading(tx, id);
}

/** A file supersedes a waiting one of its name that is its own beginning, or that came from there and is unreadable. */
export async function supersedeBroken(tx: InboxTx, row: FileRow): Promise<void> {
  const named = inboxFiles(tx).where('status', '=', 'waiting').where('name', '=', row.name);
  const earlier = await named.where('side', '=', row.side).where('batch', '<', row.batch).execute();
  let whole: Buffer | undefined;
  for (const old of earlier.filter(({ digest }) => digest !== row.digest)) {
    if (old.origin !== row.origin || causeOf(old)?.code !== 'unreadable') {
      whole ??= await originalOf(tx, row);
      if (!whole || sha256(whole.subarray(0, old.bytes)) !== old.digest) continue;
    }
    await changeFile(tx, old.id, { status: 'superseded', other: row.id });
    await dropReading(tx, old.id);
  }
}

/** A file that would wait just as an earlier copy does, or did until it was dismissed, is not listed a second time. */
export async function unlessRepeated(tx: InboxTx, row: FileRow, change: FileChange): Promise<FileChange> {
  const { side, digest, part } = row;
  if (change.status !== 'waiting' || row.by_hand || !digest) return change;
  const copy = await inboxFiles(tx)
    .where((eb) => eb.and({ side, digest, part, cause: change.cause }))
    .where('status', 'in', ['waiting', 'dismissed'])
    .where('approval', 'is', null)
    .where('id', '<', row.id)
    .executeTakeFirst();
  return copy ? { ...change, status: 'duplicate', other: copy.id, due_at: null } : change;
}
