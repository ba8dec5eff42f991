import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { feedOf, OPERATORS, operatorOf, READERS, type User } from '../../../../contracts/api/access';
import { FundParams, pageOf, pageQuery, Serial } from '../../../../contracts/api/api';
import { FILE_LIMITS, Reading } from '../../../../contracts/files/statements';
import { Name, SIDES, type Side } from '../../../../contracts/primitives';
import { PhysicalCount, Upload, UploadOptions, UploadStatus, UploadUse } from '../../../../contracts/reports/uploads';
import { must } from '../../../../shared/base/collections';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { forbidden } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import { type App, bytesOf, withRawBodies } from '../../../../shared/platform/http/app';
import { download } from '../../../../shared/platform/http/download';
import { callerOf } from '../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../shared/platform/http/paging';
import { requestChange } from '../approvals/approvals';
import type { Db, FundTransaction, Reconciler } from '../context/reconciler';
import { readStatementsOffThread } from '../files/off-thread';
import type { UploadContent } from '../storage/bodies';
import { requireRules } from '../storage/funds';
import { applyUpload, withdrawUpload } from '../uploads/apply';
import { savedMapping } from '../uploads/mappings';
import { planUpload } from '../uploads/plan';
import { mayHaveOriginal } from '../uploads/shared-originals';
import { bookOf, contentOf, keepUpload, shownUploads, type UploadRow, uploadRow, uploadsOf } from '../uploads/uploads';
import { act } from './act';

const tags = ['files'];
const base = '/v1/funds/:fund/uploads';
const params = Type.Object({ fund: Name, id: Serial });
const senders = { roles: [...OPERATORS, ...SIDES.map(feedOf)] };
const response = { 200: Upload };

const shown = async (db: Db, fund: string, id: number) =>
  must((await shownUploads(db, [await uploadRow(db, fund, id)]))[0], 'the upload');

export function requireOwnBook({ role }: User, book: Side | undefined): void {
  if (!book || [operatorOf(book), feedOf(book), 'administrator'].includes(role)) return;
  throw forbidden(`the role ${role} may not send files for the ${book}'s book`);
}

export async function requireWholeOriginal(db: Db, user: User, { digest }: Pick<UploadRow, 'digest'>) {
  if (!(await mayHaveOriginal(db, user, digest)))
    throw forbidden(`the original also holds funds to which ${user.name} has no access`);
}

/** An operator needs a second person to change a book, and anyone but an administrator to take evidence away. */
async function actOrAsk(
  tx: FundTransaction,
  user: User,
  row: UploadRow,
  action: 'apply' | 'withdraw',
  reason?: string,
): Promise<void> {
  const book = bookOf(row);
  requireOwnBook(user, book);
  if (row.status === (action === 'apply' ? 'applied' : 'withdrawn')) return;
  const alone = user.role === 'administrator' || (book ? user.role === feedOf(book) : action === 'apply');
  if (alone) return (action === 'apply' ? applyUpload : withdrawUpload)(tx, row, user.name);
  const { name, preview } = await shown(tx, row.fund, row.id);
  await requestChange(tx, {
    kind: 'upload',
    upload: row.id,
    action,
    book,
    effect: preview.effect,
    reason: reason ?? name,
  });
}

export function addUploadRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;

  async function receive(
    request: FastifyRequest,
    fund: string,
    original: Buffer,
    { apply, ...options }: UploadOptions,
    content: UploadContent,
  ) {
    // Outside the transaction, which other writers would have to wait for. Applying works it out afresh.
    const { preview } = await planUpload(store, fund, sha256(original), options, content);
    return act(reconciler, request, fund, async (tx) => {
      const row = await keepUpload(tx, original, { options, content, preview });
      // A file that is sent again must not undo its withdrawal, or the table that replaced it.
      if (apply && row.status === 'previewed') await actOrAsk(tx, callerOf(request), row, 'apply');
      return shown(tx, fund, row.id);
    });
  }

  withRawBodies(app, '*', (scope) => {
    const schema = {
      summary: 'Send a file, and see what it would do',
      description:
        'The body is the file itself. Nothing changes until it is applied. The same file again is the same upload.',
      tags,
      consumes: ['application/octet-stream'],
      params: FundParams,
      querystring: UploadOptions,
      response,
    };
    scope.post(base, { config: senders, bodyLimit: FILE_LIMITS.bytes, schema }, async (request) => {
      const { use, book, name, source, cashAccount, partial, closes, accept, apply, mapping, ...reading } =
        request.query;
      if ((use === 'evidence') === (book !== undefined)) {
        throw new InputError(
          'request-invalid',
          book ? 'evidence is for both books; leave book out' : `use=${use} needs book`,
          'book',
        );
      }
      if (closes && use !== 'records')
        throw new InputError('request-invalid', 'closes goes only with use=records', 'closes');
      requireOwnBook(callerOf(request), book);
      await requireRules(store, request.params.fund);
      const options = mapping ? { ...reading, mapping: await savedMapping(store, mapping) } : reading;
      const content = await readStatementsOffThread(bytesOf(request), options);
      return receive(request, request.params.fund, bytesOf(request), request.query, content);
    });
  });

  const count = {
    summary: 'Record a physical count, as evidence against both books',
    tags,
    params: FundParams,
    body: PhysicalCount,
    response,
  };
  app.post('/v1/funds/:fund/counts', { config: { roles: OPERATORS }, schema: count }, (request) => {
    const options = { use: 'evidence', source: 'count', name: `count-${request.body.date}.json`, apply: true } as const;
    return receive(request, request.params.fund, Buffer.from(canonicalJson(request.body)), options, {
      count: request.body,
    });
  });

  for (const [action, summary] of [
    ['apply', 'Apply an upload, or ask a second person to'],
    ['withdraw', 'Undo an upload, or ask a second person to'],
  ] as const) {
    const schema = { summary, tags, params, querystring: Type.Object({ reason: Type.Optional(Name) }), response };
    app.post(`${base}/:id/${action}`, { config: senders, schema }, (request) => {
      const { fund, id } = request.params;
      return act(reconciler, request, fund, async (tx) => {
        await actOrAsk(tx, callerOf(request), await uploadRow(tx, fund, id), action, request.query.reason);
        return shown(tx, fund, id);
      });
    });
  }
  addReadingRoutes(app, reconciler);
}

function addReadingRoutes(app: App, { store }: Reconciler): void {
  const config = { roles: READERS };
  const querystring = pageQuery({ status: Type.Optional(UploadStatus), use: Type.Optional(UploadUse) });
  const list = {
    summary: "A fund's uploads, newest first",
    tags,
    params: FundParams,
    querystring,
    response: { 200: pageOf(Upload) },
  };
  app.get(base, { config, schema: list }, async ({ params: { fund }, query }) => {
    const rows = await uploadsOf(store, fund)
      .where((eb) => eb.and({ status: query.status, purpose: query.use }))
      .where('id', '<', cursorOf(query, [Number.MAX_SAFE_INTEGER])[0])
      .orderBy('id', 'desc')
      .limit(fetchSize(query))
      .execute();
    return page(
      query,
      await shownUploads(store, rows),
      ({ id }) => [id],
      (upload) => upload,
    );
  });

  const one = { summary: 'An upload, with its preview', tags, params, response };
  app.get(`${base}/:id`, { config, schema: one }, ({ params: { fund, id } }) => shown(store, fund, id));

  const understood = Type.Union([Reading, Type.Object({ count: PhysicalCount })]);
  const reading = { summary: 'All that was understood of the file', tags, params, response: { 200: understood } };
  app.get(`${base}/:id/reading`, { config, schema: reading }, async ({ params: { fund, id } }) =>
    contentOf(store, (await uploadRow(store, fund, id)).id),
  );

  const original = { summary: 'The file, as it was sent', tags, params, produces: ['application/octet-stream'] };
  app.get(`${base}/:id/original`, { config, schema: original }, async (request, reply) => {
    const { fund, id } = request.params;
    await requireWholeOriginal(store, callerOf(request), await uploadRow(store, fund, id));
    const { name, sha256 } = await shown(store, fund, id);
    const kept = store.db.selectFrom('attachments').select('body').where('digest', '=', sha256);
    return download(reply, name).send((await kept.executeTakeFirstOrThrow()).body);
  });
}
