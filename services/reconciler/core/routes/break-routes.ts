import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { sql } from 'kysely';
import { OPERATORS, READERS } from '../../../../contracts/api/access';
import { listOf, pageOf, pageQuery } from '../../../../contracts/api/api';
import { BreakAction, BreakRevision, TrackedBreak } from '../../../../contracts/casework/breaks';
import { Name } from '../../../../contracts/primitives';
import { AuditRecord } from '../../../../contracts/reports/fund-views';
import { must } from '../../../../shared/base/collections';
import type { App } from '../../../../shared/platform/http/app';
import { callerOf, callersFunds, requireFund } from '../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../shared/platform/http/paging';
import { actOnBreak } from '../breaks/actions';
import { BreakFilters, filteredBreaks, trackedBreaks } from '../breaks/break-query';
import { breakRow } from '../breaks/tracked-break';
import type { Reconciler } from '../context/reconciler';
import { auditRecord, recordsAbout } from '../storage/audit';
import { actOnFunds } from './act';

const tags = ['breaks'];
const params = Type.Object({ id: Name });

export async function visibleBreak({ store }: Reconciler, request: FastifyRequest, id: string) {
  const row = await breakRow(store, id);
  requireFund(callerOf(request), row.fund);
  return row;
}

export function addBreakRoutes(app: App, reconciler: Reconciler): void {
  const { store, now } = reconciler;
  const config = { roles: READERS };

  const list = {
    summary: 'Breaks, oldest first, without their records',
    tags,
    querystring: pageQuery(BreakFilters.properties),
  };
  app.get('/v1/breaks', { config, schema: { ...list, response: { 200: pageOf(TrackedBreak) } } }, async (request) => {
    const { query } = request;
    const [firstSeen, id] = cursorOf(query, ['', '']);
    const rows = await filteredBreaks(store, query, callersFunds(store, request))
      .where(sql<boolean>`(first_seen, id) > (${firstSeen}, ${id})`)
      .limit(fetchSize(query))
      .execute();
    return page(
      query,
      await trackedBreaks(store, rows, now()),
      (item) => [item.firstSeen, item.id],
      ({ records: _, ...item }) => item,
    );
  });

  const one = { summary: 'A break, with the records of both sides', tags, params, response: { 200: TrackedBreak } };
  app.get('/v1/breaks/:id', { config, schema: one }, async (request) =>
    must(
      (await trackedBreaks(store, [await visibleBreak(reconciler, request, request.params.id)], now()))[0],
      'the break',
    ),
  );

  const history = { summary: 'All that people have done about a break', tags, params, querystring: pageQuery({}) };
  app.get(
    '/v1/breaks/:id/history',
    { config, schema: { ...history, response: { 200: pageOf(AuditRecord) } } },
    async (request) => {
      const { fund, id } = await visibleBreak(reconciler, request, request.params.id);
      const later = recordsAbout(store, fund, id).where('seq', '>', cursorOf(request.query, [0])[0]);
      return page(
        request.query,
        await later.limit(fetchSize(request.query)).execute(),
        ({ seq }) => [seq],
        auditRecord,
      );
    },
  );

  const body = Type.Object(
    { breaks: Type.Array(BreakRevision, { minItems: 1, maxItems: 500 }), do: BreakAction },
    { additionalProperties: false },
  );
  const actions = {
    summary: 'Act on one break or many, all or none',
    tags,
    body,
    response: { 200: listOf(TrackedBreak) },
  };
  app.post('/v1/breaks/actions', { config: { roles: OPERATORS }, schema: actions }, async (request) => {
    const targets = await Promise.all(
      request.body.breaks.map(async (each) => ({ ...each, fund: (await breakRow(store, each.id)).fund })),
    );
    return actOnFunds(
      reconciler,
      request,
      targets.map(({ fund }) => fund),
      async (transactionFor) => {
        const shown: TrackedBreak[] = [];
        for (const { id, revision, fund } of targets) {
          const tx = transactionFor(fund);
          await actOnBreak(tx, id, revision, request.body.do);
          shown.push(...(await trackedBreaks(tx, [await breakRow(tx, id)], tx.nowMs)));
        }
        return { items: shown };
      },
    );
  });
}
