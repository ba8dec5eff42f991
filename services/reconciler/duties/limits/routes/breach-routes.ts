import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { sql } from 'kysely';
import { CUSTODIANS, READERS, type Role } from '../../../../../contracts/api/access';
import { pageOf, pageQuery } from '../../../../../contracts/api/api';
import {
  BREACH_STEPS,
  Breach,
  BreachLetter,
  BreachStatus,
  type BreachStep,
} from '../../../../../contracts/duties/limit-cases';
import { Name } from '../../../../../contracts/primitives';
import { AuditRecord } from '../../../../../contracts/reports/fund-views';
import type { App } from '../../../../../shared/platform/http/app';
import { callerOf, callersFunds, requireFund } from '../../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../../shared/platform/http/paging';
import type { Reconciler } from '../../../core/context/reconciler';
import { act } from '../../../core/routes/act';
import { auditRecord, recordsAbout } from '../../../core/storage/audit';
import { takeStep } from '../actions/breach-steps';
import { breachIn, breachRow } from '../storage/breaches';

const tags = ['limits'];
const params = Type.Object({ id: Name });

const STEPS: Record<BreachStep, [summary: string, roles: readonly Role[]]> = {
  notice: ["Record the custodian's notice to the manager", CUSTODIANS],
  reply: ["Record the manager's reply", ['administrator', 'manager-operator']],
  report: ["Record the custodian's report to the regulator", CUSTODIANS],
};

export function addBreachRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const config = { roles: READERS };
  const visible = async (request: FastifyRequest, id: string) => {
    const row = await breachRow(store, id);
    requireFund(callerOf(request), row.fund);
    return row;
  };

  const list = {
    summary: 'Breaches of limits, oldest first',
    description: 'Without `status`, those that are `open` or `reportable`.',
    tags,
    querystring: pageQuery({ fund: Type.Optional(Name), status: Type.Optional(BreachStatus) }),
    response: { 200: pageOf(Breach) },
  };
  app.get('/v1/breaches', { config, schema: list }, async (request) => {
    const { fund, status } = request.query;
    const [since, id] = cursorOf(request.query, ['', '']);
    const rows = await store.db
      .selectFrom('limit_breaches')
      .selectAll()
      .where(callersFunds(store, request))
      .where((eb) => eb.and({ fund }))
      .where('status', 'in', status ? [status] : ['open', 'reportable'])
      .where(sql<boolean>`(since, id) > (${since}, ${id})`)
      .orderBy('since')
      .orderBy('id')
      .limit(fetchSize(request.query))
      .execute();
    return page(request.query, rows, (row) => [row.since, row.id], breachIn);
  });

  const one = { summary: 'A breach of a limit', tags, params, response: { 200: Breach } };
  app.get('/v1/breaches/:id', { config, schema: one }, async (request) =>
    breachIn(await visible(request, request.params.id)),
  );

  const history = {
    summary: "A breach's changes, notices, replies, rulings and reports",
    tags,
    params,
    querystring: pageQuery({}),
    response: { 200: pageOf(AuditRecord) },
  };
  app.get('/v1/breaches/:id/history', { config, schema: history }, async (request) => {
    const { fund, id } = await visible(request, request.params.id);
    const later = recordsAbout(store, fund, id).where('seq', '>', cursorOf(request.query, [0])[0]);
    return page(request.query, await later.limit(fetchSize(request.query)).execute(), ({ seq }) => [seq], auditRecord);
  });

  for (const step of BREACH_STEPS) {
    const [summary, roles] = STEPS[step];
    const schema = { summary, tags, params, body: BreachLetter, response: { 200: Breach } };
    app.post(`/v1/breaches/:id/${step}`, { config: { roles }, schema }, async (request) => {
      const { fund, id } = await breachRow(store, request.params.id);
      return act(reconciler, request, fund, (tx) => takeStep(tx, id, step, request.body.text));
    });
  }
}
