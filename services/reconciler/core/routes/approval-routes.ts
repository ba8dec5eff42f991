import { Type } from '@sinclair/typebox';
import { sql } from 'kysely';
import { OPERATORS, READERS } from '../../../../contracts/api/access';
import { FundParams, pageOf, pageQuery, Serial } from '../../../../contracts/api/api';
import { MOST_BYTES } from '../../../../contracts/books/corrections';
import {
  Approval,
  ApprovalStatus,
  type Change,
  CORE_FUND_CHANGES,
  Verdict,
} from '../../../../contracts/casework/approvals';
import { Name } from '../../../../contracts/primitives';
import { conflict, forbidden } from '../../../../shared/base/domain-error';
import type { App } from '../../../../shared/platform/http/app';
import { callerOf, callersFunds, requireFund } from '../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../shared/platform/http/paging';
import { approvalRow, decide, kindsHiddenFrom, requestChange, requireMayAsk, shownTo } from '../approvals/approvals';
import type { Reconciler } from '../context/reconciler';
import { requireRules } from '../storage/funds';
import { act } from './act';

/** A correction of several breaks is filed under the first, and is about them all. */
const isAbout = (subject: string) =>
  /^B[0-9a-f]+$/.test(subject)
    ? sql<boolean>`(subject = ${subject} or (kind = 'correction' and change like ${`%"breaks":[%"${subject}"%],"events"%`}))`
    : sql<boolean>`subject = ${subject}`;

export function addApprovalRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const tags = ['approvals'];
  const params = Type.Object({ id: Serial });

  const ofDuties = reconciler.duties.flatMap(({ approvals }) => approvals.map(({ schema }) => schema));
  const ask = {
    summary: 'Ask for a change that needs a second person',
    tags,
    params: FundParams,
    body: Type.Unsafe<Change>(Type.Union([...CORE_FUND_CHANGES, ...ofDuties])),
    response: { 200: Approval },
  };
  app.post(
    '/v1/funds/:fund/approvals',
    { config: { roles: OPERATORS }, bodyLimit: MOST_BYTES, schema: ask },
    (request) =>
      act(reconciler, request, request.params.fund, async (tx) => {
        await requireRules(tx, tx.fund);
        requireMayAsk(reconciler, callerOf(request), request.body);
        return shownTo(reconciler, callerOf(request), await requestChange(tx, request.body));
      }),
  );

  const querystring = pageQuery({
    fund: Type.Optional(Name),
    status: Type.Optional(ApprovalStatus),
    subject: Type.Optional(Name),
  });
  const list = {
    summary: 'Requests for changes, newest first',
    tags,
    querystring,
    response: { 200: pageOf(Approval) },
  };
  app.get('/v1/approvals', { config: { roles: READERS }, schema: list }, async (request) => {
    const { fund, status, subject } = request.query;
    const hidden = [...kindsHiddenFrom(reconciler, callerOf(request)).keys()];
    const rows = await store.db
      .selectFrom('approvals')
      .selectAll()
      .where(callersFunds(store, request))
      .where((eb) => eb.and({ fund, status }))
      .$if(subject !== undefined, (query) => query.where(isAbout(subject ?? '')))
      .$if(hidden.length > 0, (query) => query.where('kind', 'not in', hidden))
      .where('id', '<', cursorOf(request.query, [Number.MAX_SAFE_INTEGER])[0])
      .orderBy('id', 'desc')
      .limit(fetchSize(request.query))
      .execute();
    return page(
      request.query,
      rows,
      ({ id }) => [id],
      (row) => shownTo(reconciler, callerOf(request), row),
    );
  });

  const one = { summary: 'A request for a change', tags, params, response: { 200: Approval } };
  app.get('/v1/approvals/:id', { config: { roles: READERS }, schema: one }, async (request) => {
    const row = await approvalRow(store, request.params.id);
    requireFund(callerOf(request), row.fund);
    const refusal = kindsHiddenFrom(reconciler, callerOf(request)).get(row.kind);
    if (refusal) throw forbidden(refusal);
    return shownTo(reconciler, callerOf(request), row);
  });

  for (const [path, verdict, summary] of [
    [
      'approve',
      'approved',
      "Approve, as the second person. The change is made at once, but a correction waits for its books' answers",
    ],
    ['reject', 'rejected', 'Reject a request, or withdraw your own'],
  ] as const) {
    const schema = { summary, tags, params, body: Type.Union([Verdict, Type.Null()]), response: { 200: Approval } };
    app.post(`/v1/approvals/:id/${path}`, { config: { roles: OPERATORS }, schema }, async (request) => {
      const user = callerOf(request);
      const { id, fund } = await approvalRow(store, request.params.id);
      const approval = await act(reconciler, request, fund, async (tx) =>
        shownTo(reconciler, user, await decide(tx, user, id, verdict, request.body?.text)),
      );
      if (approval.status !== 'stale') return approval;
      throw conflict('stale', `what approval ${id} was asked on has changed since, so nothing was done; ask again`);
    });
  }
}
