import type { Side } from '../../../../contracts/primitives';
import type { Upload, UploadOptions, UploadPreview } from '../../../../contracts/reports/uploads';
import { sha256 } from '../../../../shared/base/digest';
import { found } from '../../../../shared/base/domain-error';
import { instant } from '../../../../shared/base/zone';
import type { Db, FundTransaction } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { record } from '../storage/audit';
import { BODIES, type UploadContent } from '../storage/bodies';
import { type Plan, planUpload } from './plan';

export type UploadRow = RowOf<'uploads'>;

export const subjectOfUpload = (id: number): string => `upload ${id}`;
export const bookOf = ({ book }: UploadRow): Side | undefined => (book || undefined) as Side | undefined;
export const uploadsOf = ({ db }: Db, fund: string) => db.selectFrom('uploads').selectAll().where('fund', '=', fund);

export const uploadRow = async (db: Db, fund: string, id: number): Promise<UploadRow> =>
  found(await uploadsOf(db, fund).where('id', '=', id).executeTakeFirst(), `fund ${fund} has no upload ${id}`);

export async function contentOf({ db }: Db, id: number): Promise<UploadContent> {
  return BODIES.readings.body.read(
    (await db.selectFrom('readings').select('body').where('upload', '=', id).executeTakeFirstOrThrow()).body,
  );
}

export const planOf = async (db: Db, row: UploadRow): Promise<Plan> =>
  planUpload(db, row.fund, row.digest, BODIES.uploads.options.read(row.options), await contentOf(db, row.id));

export async function shownUploads({ db, among }: Db, rows: readonly UploadRow[]): Promise<Upload[]> {
  const waiting = await db
    .selectFrom('approvals')
    .select(['id', 'subject'])
    .where('status', '=', 'waiting')
    .where(
      among(
        'subject',
        rows.map(({ id }) => subjectOfUpload(id)),
      ),
    )
    .orderBy('id')
    .execute();
  const approvals = new Map(waiting.map(({ id, subject }) => [subject, id]));
  return rows.map((row) => {
    const options = BODIES.uploads.options.read(row.options);
    return {
      id: row.id,
      fund: row.fund,
      name: options.name ?? `upload-${row.id}`,
      bytes: row.bytes,
      sha256: row.digest,
      use: row.purpose,
      book: bookOf(row),
      options,
      status: row.status,
      approval: approvals.get(subjectOfUpload(row.id)),
      uploadedBy: row.uploaded_by,
      uploadedAt: instant(row.uploaded_at),
      preview: BODIES.uploads.preview.read(row.preview),
    };
  });
}

/** Stores a file under its digest, which it returns. */
export async function keepOriginal({ db }: Db, body: Buffer): Promise<string> {
  const digest = sha256(body);
  const kept = db.insertInto('attachments').values({ digest, body });
  await kept.onConflict((conflict) => conflict.column('digest').doNothing()).execute();
  return digest;
}

export type Understood = { options: UploadOptions; content: UploadContent; preview: UploadPreview };

/** A file that the inbox has stored already, or one part of it. */
export type StoredOriginal = Pick<UploadRow, 'digest' | 'bytes' | 'part'> & { origin: string };

/** Keeps a file and its preview. The same file for the same use is the same upload, whatever its name. */
export async function keepUpload(
  tx: FundTransaction,
  original: Buffer | StoredOriginal,
  { options, content, preview }: Understood,
): Promise<UploadRow> {
  const { db, fund, actor, nowMs } = tx;
  const { digest, bytes, part, origin } = Buffer.isBuffer(original)
    ? { digest: await keepOriginal(tx, original), bytes: original.length, part: '', origin: undefined }
    : original;
  const identity = { fund, digest, purpose: options.use, book: options.book ?? '', part };
  const known = await uploadsOf(tx, fund)
    .where((eb) => eb.and(identity))
    .executeTakeFirst();
  if (known?.status === 'applied') return known;

  const reading = { options: BODIES.uploads.options.write(options), preview: BODIES.uploads.preview.write(preview) };
  const row = await db
    .insertInto('uploads')
    .values({
      ...identity,
      ...reading,
      bytes,
      status: 'previewed',
      rounds: 0,
      uploaded_by: actor,
      uploaded_at: nowMs,
    })
    .onConflict((conflict) => conflict.columns(['fund', 'digest', 'purpose', 'book', 'part']).doUpdateSet(reading))
    .returningAll()
    .executeTakeFirstOrThrow();
  const body = await BODIES.readings.body.write(content);
  await db
    .insertInto('readings')
    .values({ upload: row.id, body })
    .onConflict((conflict) => conflict.column('upload').doUpdateSet({ body }))
    .execute();
  if (known?.options !== row.options)
    await record(tx, 'upload.received', subjectOfUpload(row.id), { digest, options, origin });
  tx.announce('fund');
  return row;
}
