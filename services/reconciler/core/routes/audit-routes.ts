import { Type } from '@sinclair/typebox';
import { sql } from 'kysely';
import { READERS } from '../../../../contracts/api/access';
import { DayParams, pageOf, pageQuery } from '../../../../contracts/api/api';
import { Name } from '../../../../contracts/primitives';
import { AuditRecord } from '../../../../contracts/reports/fund-views';
import type { App } from '../../../../shared/platform/http/app';
import { download } from '../../../../shared/platform/http/download';
import { callerOf, callersFunds } from '../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../shared/platform/http/paging';
import type { Reconciler } from '../context/reconciler';
import { dayDossier } from '../record/dossier';
import { auditRecordFor } from '../storage/audit';

export function addAuditRoutes(app: App, { store, duties }: Reconciler): void {
  const config = { roles: READERS };
  const tags = ['audit'];

  const optional = Type.Optional(Name);
  const querystring = pageQuery({ fund: optional, kind: optional, actor: optional, subject: optional });
  const list = { summary: 'The audit trail, newest first', tags, querystring, response: { 200: pageOf(AuditRecord) } };
  app.get('/v1/audit', { config, schema: list }, async (request) => {
    const { fund, kind, actor, subject } = request.query;
    const before = cursorOf(request.query, [Number.MAX_SAFE_INTEGER, '', 0]);
    const rows = await store.db
      .selectFrom('audit')
      .selectAll()
      .where(callersFunds(store, request))
      .where((eb) => eb.and({ fund, kind, actor, subject }))
      .where(sql<boolean>`(at, fund, seq) < (${sql.join(before)})`)
      .orderBy('at', 'desc')
      .orderBy('fund', 'desc')
      .orderBy('seq', 'desc')
      .limit(fetchSize(request.query))
      .execute();
    return page(
      request.query,
      rows,
      (row) => [row.at, row.fund, row.seq],
      (row) => auditRecordFor(duties, callerOf(request), row),
    );
  });

  const dossier = {
    summary: "A fund-day's whole evidence, as one JSON file",
    tags,
    params: DayParams,
    produces: ['application/json'],
  };
  app.get('/v1/funds/:fund/days/:date/dossier', { config, schema: dossier }, async (request, reply) => {
    const { fund, date } = request.params;
    const whole = await dayDossier(store, duties, { fund, date, reader: callerOf(request) });
    return download(reply, `${fund}-${date}-dossier.json`, 'application/json').send(whole);
  });
}
