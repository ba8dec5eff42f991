import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { feedOf, mayUseFund, OPERATORS, READERS, type User } from '../../../../contracts/api/access';
import { pageOf, Serial } from '../../../../contracts/api/api';
import { Dismissal, InboxFile, InboxQuery, Placing } from '../../../../contracts/inbox/inbox';
import { isOfUnknownSide } from '../../../../contracts/inbox/unknown-side';
import { SIDES } from '../../../../contracts/primitives';
import { forbidden, found } from '../../../../shared/base/domain-error';
import type { App } from '../../../../shared/platform/http/app';
import { download } from '../../../../shared/platform/http/download';
import { callerOf, callersFunds } from '../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../shared/platform/http/paging';
import { requestChange } from '../approvals/approvals';
import type { FundTransaction, Reconciler } from '../context/reconciler';
import { checkPlacing, dismissFile, placeByHand, retryFile, termsRemembering } from '../inbox/actions/by-hand';
import { type FileRow, fileRow, holdOf, inboxFiles, originalOf, subjectOf } from '../inbox/storage/files';
import { shownFile, shownFiles } from '../inbox/storage/shown-files';
import { setTerms } from '../settings/terms-change';
import { wasEverTakenOn } from '../storage/book-days';
import { act } from './act';
import { requireOwnBook, requireWholeOriginal } from './upload-routes';

const tags = ['inbox'];
const base = '/v1/inbox/files';
const params = Type.Object({ id: Serial });
const response = { 200: InboxFile };

const isEvidence = (row: FileRow) => ![undefined, 'valuation'].includes(subjectOf(row)?.kind);
const feedSide = ({ role }: User) => SIDES.find((side) => role === feedOf(side));

/** A file of no known fund may be of any, so it is only for those who have all funds. */
function requireVisible(user: User, row: FileRow): FileRow {
  const feeds = feedSide(user);
  if (mayUseFund(user, row.fund) && (!feeds || (feeds === row.side && !row.hold))) return row;
  throw forbidden(`${user.name} has no access to file ${row.id}`);
}

/** As with uploads, an operator needs a second person to change a book. Terms that are in use need one from anyone. */
async function placeOrAsk(tx: FundTransaction, user: User, row: FileRow, placing: Placing): Promise<void> {
  const reason = placing.reason ?? row.name;
  // Read in another way, what seemed to be evidence could be a table.
  const staysEvidence = isEvidence(row) && !placing.sheet && !placing.encoding && !placing.delimiter;
  if (user.role !== 'administrator' && (!staysEvidence || placing.remember)) {
    const book = placing.side ?? row.side;
    requireOwnBook(user, book);
    await requestChange(tx, { kind: 'inbox-file', book, file: row.id, name: row.name, placing, reason });
    return;
  }
  await checkPlacing(tx, row, placing);
  const terms = placing.remember && (await termsRemembering(tx, row));
  if (terms && (await wasEverTakenOn(tx, tx.fund)))
    await requestChange(tx, { kind: 'terms', versions: [terms], reason });
  else if (terms) await setTerms(tx, [terms]);
  await placeByHand(tx, row, placing, [user.name]);
}

export function addInboxRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const visible = async (request: FastifyRequest, id: number) =>
    requireVisible(callerOf(request), await fileRow(store, id));

  // A feed may follow what has become of its own side's files.
  const followers = { roles: [...READERS, ...SIDES.map(feedOf)] };
  const list = {
    summary: "The inbox's files, newest first, each with its status and why it waits",
    tags,
    querystring: InboxQuery,
    response: { 200: pageOf(InboxFile) },
  };
  app.get(base, { config: followers, schema: list }, async (request) => {
    const { query } = request;
    const { status, side, fund, batch } = query;
    const rows = await inboxFiles(store)
      .where(callersFunds(store, request))
      .where((eb) => eb.and({ status, side, fund, batch }))
      .where((eb) => eb.and({ side: feedSide(callerOf(request)) }))
      .$if(feedSide(callerOf(request)) !== undefined, (files) => files.where('hold', 'is', null))
      .where('id', '<', cursorOf(query, [Number.MAX_SAFE_INTEGER])[0])
      .orderBy('id', 'desc')
      .limit(fetchSize(query))
      .execute();
    return page(
      query,
      await shownFiles(store, rows),
      ({ id }) => [id],
      (file) => file,
    );
  });

  const one = { summary: 'A file of the inbox', tags, params, response };
  app.get(`${base}/:id`, { config: followers, schema: one }, async (request) =>
    shownFile(store, (await visible(request, request.params.id)).id),
  );

  const original = { summary: 'The file, as it came', tags, params, produces: ['application/octet-stream'] };
  app.get(`${base}/:id/original`, { config: { roles: READERS }, schema: original }, async (request, reply) => {
    const row = await visible(request, request.params.id);
    await requireWholeOriginal(store, callerOf(request), row);
    return download(reply, row.name).send(found(await originalOf(store, row), 'the file was too large to keep'));
  });

  async function actOnFile(
    request: FastifyRequest,
    id: number,
    fund: string | undefined,
    action: (tx: FundTransaction, row: FileRow) => Promise<void>,
  ) {
    const seen = await visible(request, id);
    if (!isEvidence(seen) && !isOfUnknownSide(holdOf(seen))) requireOwnBook(callerOf(request), seen.side);
    return act(reconciler, request, fund ?? seen.fund, async (tx) => {
      await action(tx, requireVisible(callerOf(request), await fileRow(tx, id)));
      return shownFile(tx, id);
    });
  }

  const config = { roles: OPERATORS };
  const place = {
    summary: 'Place a file by hand, or ask a second person to',
    description: 'It overrules the cause that the file waits for. The file is then placed in the background.',
    tags,
    params,
    body: Placing,
    response,
  };
  app.post(`${base}/:id/place`, { config, schema: place }, (request) =>
    actOnFile(request, request.params.id, request.body.fund, (tx, row) =>
      placeOrAsk(tx, callerOf(request), row, request.body),
    ),
  );

  const retry = { summary: 'Read a file again, and place it if nothing is in the way', tags, params, response };
  app.post(`${base}/:id/retry`, { config, schema: retry }, (request) =>
    actOnFile(request, request.params.id, undefined, retryFile),
  );

  const dismiss = { summary: 'Take a file off the waiting list. It is kept', tags, params, body: Dismissal, response };
  app.post(`${base}/:id/dismiss`, { config, schema: dismiss }, (request) =>
    actOnFile(request, request.params.id, undefined, (tx, row) => dismissFile(tx, row, request.body.reason)),
  );
}
