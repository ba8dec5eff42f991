import { sha256 } from '../../../../shared/base/digest';
import { Altered, linkHash } from '../../../../shared/platform/store/chain';
import type { Db } from '../context/reconciler';
import { entriesOf } from '../storage/audit';
import { subjectOfUpload, uploadsOf } from './uploads';

/** Stands for all that one upload gives in evidence. */
export async function factsDigest({ db }: Db, fund: string, upload: number): Promise<string> {
  const rows = db.selectFrom('facts').select(['date', 'body']).where('fund', '=', fund).where('upload', '=', upload);
  return (await rows.orderBy('date').execute()).reduce(
    (hash, { date, body }) => linkHash(hash, date, sha256(body)),
    '',
  );
}

const STATUS_AFTER = { 'upload.applied': 'applied', 'upload.withdrawn': 'withdrawn', 'upload.replaced': 'replaced' };

/** What the chain last says of each upload, by its subject. */
async function recordedUploads(reader: Db, fund: string) {
  const uploads = new Map<string, { status: string; digest?: string; facts?: string }>();
  const kinds = ['upload.received', 'upload.applied', 'upload.withdrawn', 'upload.replaced'] as const;
  for (const { kind, subject, detail } of await entriesOf(reader, { fund }, ...kinds)) {
    const before = uploads.get(subject);
    const status = kind === 'upload.received' ? (before?.status ?? 'previewed') : STATUS_AFTER[kind];
    uploads.set(subject, { ...before, ...detail, status });
  }
  return uploads;
}

/** Holds each upload's original, status and evidence to the audit chain, which has been checked already. */
export async function verifyUploads(reader: Db, fund: string): Promise<void> {
  const { db } = reader;
  const recorded = await recordedUploads(reader, fund);
  for (const row of await uploadsOf(reader, fund).execute()) {
    const subject = subjectOfUpload(row.id);
    const { status, digest, facts = '' } = recorded.get(subject) ?? {};
    recorded.delete(subject);
    const file = await db.selectFrom('attachments').select('body').where('digest', '=', row.digest).executeTakeFirst();
    const intact = file && sha256(file.body) === digest && (await factsDigest(reader, fund, row.id)) === facts;
    if (!intact || status !== row.status)
      throw new Altered(`reconciler: ${subject} of ${fund} is not as the audit chain records it`);
  }
  for (const subject of recorded.keys()) throw new Altered(`reconciler: ${subject} of ${fund} is missing`);
}
