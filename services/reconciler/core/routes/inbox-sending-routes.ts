import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { feedOf, OPERATORS, operatorOf, type User } from '../../../../contracts/api/access';
import { INBOX_LIMITS, InboxReceipt } from '../../../../contracts/inbox/inbox';
import { Name, SIDES, Side } from '../../../../contracts/primitives';
import { DomainError, forbidden } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import { isSkippedName } from '../../../../shared/formats/file/archive';
import { type App, bytesOf, withRawBodies } from '../../../../shared/platform/http/app';
import { BodyBudget } from '../../../../shared/platform/http/body-budget';
import { callerOf } from '../../../../shared/platform/http/guard';
import { listSettings } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import { requestChange } from '../approvals/approvals';
import type { Db, FundTransaction, Reconciler } from '../context/reconciler';
import { printable, receiveFile } from '../inbox/storage/receive';
import { NO_FUND } from '../schema/tables';
import { act } from './act';
import { requireOwnBook } from './upload-routes';

const FORM = 'multipart/form-data';
const FILES_NAMED = 50;

interface SentFile {
  name: string;
  bytes: Buffer;
}

async function filesIn(request: FastifyRequest, name = 'unnamed'): Promise<SentFile[]> {
  const type = request.headers['content-type'] ?? '';
  const body = bytesOf(request);
  if (!type.toLowerCase().startsWith(FORM)) return body.length > 0 ? [{ name, bytes: body }] : [];
  const form = await new Response(body, { headers: { 'content-type': type } }).formData().catch(() => {
    throw new InputError('request-invalid', `the ${FORM} body is broken or cut short, so no file was kept`);
  });
  const files = [...form.values()].flatMap((part) => (typeof part === 'string' ? [] : part));
  if (files.length > INBOX_LIMITS.files)
    throw new DomainError('too-large', 'too-many-files', `one request takes at most ${INBOX_LIMITS.files} files`);
  // A browser sends a whole folder with its hidden files, and an empty choice as a file with no name.
  const wanted = files.filter((file) => (file.name || file.size) && !file.name.split(/[\\/]/).some(isSkippedName));
  return Promise.all(wanted.map(async (file) => ({ name: file.name, bytes: Buffer.from(await file.arrayBuffer()) })));
}

/** A batch's request is filed under no fund, or, so that their colleagues see it, under one of a limited user's. */
async function fundToFileUnder(db: Db, { name, funds }: User): Promise<string> {
  if (funds === 'all') return NO_FUND;
  const [first] = await listSettings(commonTables(db), 'terms', funds);
  if (!first) throw forbidden(`${name} has access to no fund that has terms`);
  return first.key;
}

async function receiveBatch(tx: FundTransaction, user: User, side: Side, sent: SentFile[], reason?: string) {
  const files: { id: number; name: string }[] = [];
  const sender = { side, origin: user.name, from: user.name };
  for (const { name, bytes } of sent) {
    const id = await receiveFile(tx, { ...sender, name, bytes, batch: files[0]?.id }, tx.nowMs);
    files.push({ id, name: printable(name) });
  }
  const batch = files[0]?.id ?? 0;
  tx.announce('inbox');
  if (user.role !== operatorOf(side)) return { batch, files };
  const { id: approval } = await requestChange(tx, {
    kind: 'inbox-batch',
    book: side,
    batch,
    count: files.length,
    // Other readers of a limited user's fund must not learn of the rest.
    names: user.funds === 'all' ? files.slice(0, FILES_NAMED).map(({ name }) => name) : [],
    reason: reason ?? `Files for the ${side}'s book`,
  });
  await tx.db.updateTable('inbox_files').set({ approval }).where('batch', '=', batch).execute();
  return { batch, files, approval };
}

export function addInboxSendingRoutes(app: App, reconciler: Reconciler): void {
  const budget = new BodyBudget(2 * INBOX_LIMITS.bytes);
  const schema = {
    summary: "Send any number of files for one side's book",
    description:
      'The body is a multipart form of files, or else one file or zip archive. A 2xx answer means that they are on disk. ' +
      "Each then finds its fund, date and kind by content. An operator's tables wait for one approval of the whole batch.",
    tags: ['inbox'],
    consumes: [FORM, 'application/zip', 'application/octet-stream'],
    params: Type.Object({ side: Side }),
    querystring: Type.Object({ name: Type.Optional(Name), reason: Type.Optional(Name) }),
    response: { 200: InboxReceipt },
  };
  const config = { roles: [...OPERATORS, ...SIDES.map(feedOf)] };
  withRawBodies(app, '*', (scope) => {
    const options = { config, bodyLimit: INBOX_LIMITS.bytes, preParsing: budget.admit, schema };
    scope.post('/v1/inbox/:side', options, (request) =>
      budget.use(request, async () => {
        const { params, query } = request;
        const user = callerOf(request);
        requireOwnBook(user, params.side);
        const sent = await filesIn(request, query.name);
        if (sent.length === 0) throw new InputError('request-invalid', 'the request holds no file');
        const fund = await fundToFileUnder(reconciler.store, user);
        return act(reconciler, request, fund, (tx) => receiveBatch(tx, user, params.side, sent, query.reason));
      }),
    );
  });
}
