import type { InboxFile } from '../../../../../contracts/inbox/inbox';
import { explainInboxCause } from '../../../../../contracts/wording/inbox';
import { must } from '../../../../../shared/base/collections';
import { instant } from '../../../../../shared/base/zone';
import type { Db } from '../../context/reconciler';
import { BODIES } from '../../storage/bodies';
import { effectOf } from './effects';
import { byHandOf, causeOf, type FileRow, fileRow, subjectOf, subjectOfFile } from './files';

export async function shownFiles(reader: Db, rows: readonly FileRow[]): Promise<InboxFile[]> {
  const { db } = reader;
  const effects = new Map<number, InboxFile['effect']>();
  for (const row of rows) if (row.status === 'to-approve') effects.set(row.id, await effectOf(reader, row));
  const requests = await db
    .selectFrom('approvals')
    .select(['id', 'subject'])
    .where('status', '=', 'waiting')
    .where('kind', 'in', ['inbox-batch', 'inbox-file'])
    .orderBy('id')
    .execute();
  const bySubject = new Map(requests.map(({ id, subject }) => [subject, id]));
  const uploads = db.selectFrom('uploads').select(['id', 'purpose', 'status']);
  const made = await uploads.where('id', 'in', [0, ...rows.flatMap(({ upload }) => upload ?? [])]).execute();
  const byId = new Map(made.map((upload) => [upload.id, upload]));

  return rows.map((row) => {
    const [cause, upload] = [causeOf(row), byId.get(row.upload ?? 0)];
    return {
      id: row.id,
      side: row.side,
      name: row.name,
      origin: row.origin,
      parent: row.parent ?? undefined,
      part: row.part || undefined,
      batch: row.batch,
      bytes: row.bytes,
      sha256: row.digest,
      receivedAt: instant(row.received_at),
      receivedFrom: row.received_by,
      status: row.status,
      ...subjectOf(row),
      fund: row.fund || undefined,
      upload: row.upload ?? undefined,
      use: upload?.purpose,
      uploadStatus: upload?.status,
      cause,
      summary: cause && explainInboxCause(cause, 'en'),
      summaryZh: cause && explainInboxCause(cause, 'zh'),
      effect: effects.get(row.id),
      other: row.other ?? undefined,
      approval: bySubject.get(subjectOfFile(row.id)) ?? requests.find(({ id }) => id === row.approval)?.id,
      placing: byHandOf(row)?.placing,
      dismissed: row.dismissed ? BODIES.inbox_files.dismissed.read(row.dismissed) : undefined,
    };
  });
}

export const shownFile = async (db: Db, id: number): Promise<InboxFile> =>
  must((await shownFiles(db, [await fileRow(db, id)]))[0], 'the file');
