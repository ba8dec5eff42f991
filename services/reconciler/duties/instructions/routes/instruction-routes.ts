import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { READERS, sideRoles } from '../../../../../contracts/api/access';
import { FundParams, listOf, pageOf, pageQuery } from '../../../../../contracts/api/api';
import { Instruction, InstructionStatus, TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { BusinessDate, closed, Name, Remark } from '../../../../../contracts/primitives';
import { AuditRecord } from '../../../../../contracts/reports/fund-views';
import { conflict, forbidden } from '../../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../../shared/base/input-error';
import { conform } from '../../../../../shared/base/schema';
import { type App, bytesOf, withRawBodies } from '../../../../../shared/platform/http/app';
import { callerOf, callersFunds } from '../../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../../shared/platform/http/paging';
import type { Reconciler } from '../../../core/context/reconciler';
import { act } from '../../../core/routes/act';
import { auditRecord, recordsAbout } from '../../../core/storage/audit';
import { execute, stopByHand, withdraw } from '../actions/change-status';
import { receiveInstruction } from '../actions/intake';
import { takeEarlyWithdrawals } from '../actions/topic';
import { INVALID, readFields } from '../rules/parse-instruction';
import { requireInstruction, subjectOfInstruction } from '../storage/instructions';
import { INSTRUCTION_BODIES } from '../storage/tables';

const tags = ['instructions'];
const params = Type.Object({ fund: Name, id: Name });
const response = { 200: TrackedInstruction };
const [manager, custodian] = [{ roles: sideRoles('manager') }, { roles: sideRoles('custodian') }];
const anyone = { roles: [...READERS, 'manager-feed', 'custodian-feed'] } as const;
const ONE = '/v1/funds/:fund/instructions/:id';

/** A person sends in their own name. A system passes on instructions in the names of others. */
function senderOf(request: FastifyRequest, stated: unknown): unknown {
  const { name, role } = callerOf(request);
  if (role === 'manager-operator' && stated !== undefined && stated !== name)
    throw forbidden(`you are ${name}, and cannot act as ${quoted(stated)}`);
  return stated ?? name;
}

export function addInstructionRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;

  withRawBodies(app, ['application/json'], (scope) => {
    const schema = {
      summary: 'Send an instruction',
      description: 'Read `status` in the answer: one that fails a check is recorded too. A repeat changes nothing.',
      tags,
      params: FundParams,
      body: { ...Instruction, required: ['id'] },
      response,
    };
    scope.post('/v1/funds/:fund/instructions', { config: manager, schema }, (request) => {
      const { fund } = request.params;
      const { type, ...fields } = readFields(bytesOf(request));
      const extra = type === undefined || type === 'instruction.sent' ? {} : { type };
      const sent = conform(
        Instruction,
        { fund, ...fields, ...extra, sender: senderOf(request, fields.sender) },
        INVALID,
      );
      if (sent.fund !== fund)
        throw new InputError(
          INVALID,
          `fund is ${quoted(sent.fund)} in the body, but ${quoted(fund)} in the path`,
          'fund',
        );
      return act(reconciler, request, fund, async (tx) => {
        await receiveInstruction(tx, sent, tx.actor);
        await takeEarlyWithdrawals(tx, sent.id);
        return requireInstruction(tx, fund, sent.id);
      });
    });
  });

  const querystring = pageQuery({
    fund: Type.Optional(Name),
    status: Type.Optional(InstructionStatus),
    payDate: Type.Optional(BusinessDate),
  });
  const list = {
    summary: 'Instructions, newest first',
    tags,
    querystring,
    response: { 200: pageOf(TrackedInstruction) },
  };
  app.get('/v1/instructions', { config: anyone, schema: list }, async (request) => {
    const { fund, status, payDate } = request.query;
    const rows = await store.db
      .selectFrom('instructions')
      .select(['id', 'body'])
      .where(callersFunds(store, request))
      .where((eb) => eb.and({ fund, status, pay_date: payDate }))
      .where('id', '<', cursorOf(request.query, [Number.MAX_SAFE_INTEGER])[0])
      .orderBy('id', 'desc')
      .limit(fetchSize(request.query))
      .execute();
    return page(
      request.query,
      rows,
      ({ id }) => [id],
      ({ body }) => INSTRUCTION_BODIES.instructions.body.read(body),
    );
  });

  app.get(ONE, { config: anyone, schema: { summary: 'An instruction', tags, params, response } }, ({ params }) =>
    requireInstruction(store, params.fund, params.id),
  );

  const history = { summary: 'All that has happened to it', tags, params, response: { 200: listOf(AuditRecord) } };
  app.get(`${ONE}/history`, { config: { roles: READERS }, schema: history }, async ({ params }) => {
    const { fund, id } = await requireInstruction(store, params.fund, params.id);
    return { items: (await recordsAbout(store, fund, subjectOfInstruction(id)).execute()).map(auditRecord) };
  });

  const withdrawal = closed({ reason: Remark, sender: Type.Optional(Name) });
  const withdrawing = { summary: 'Withdraw one that is not executed', tags, params, body: withdrawal, response };
  app.post(`${ONE}/withdraw`, { config: manager, schema: withdrawing }, (request) => {
    const sender = String(senderOf(request, request.body.sender));
    return act(reconciler, request, request.params.fund, (tx) =>
      withdraw(tx, request.params.id, sender, request.body.reason),
    );
  });

  const payment = Type.Union([closed({ paymentRef: Type.Optional(Name) }), Type.Null()]);
  const executing = { summary: 'Mark it as executed, before paying it', tags, params, body: payment, response };
  app.post(`${ONE}/execute`, { config: custodian, schema: executing }, async (request) => {
    const { fund, id } = request.params;
    const item = await act(reconciler, request, fund, (tx) => execute(tx, id, request.body?.paymentRef));
    if (item.status !== 'suspended') return item;
    throw conflict('wrong-state', `instruction ${quoted(id)} is now suspended. ${item.findings[0]?.message}`);
  });

  for (const [verb, status, summary] of [
    ['suspend', 'suspended', 'Suspend it; two people can release it'],
    ['refuse', 'refused', 'Refuse it for good'],
  ] as const) {
    const schema = { summary, tags, params, body: closed({ reason: Remark }), response };
    app.post(`${ONE}/${verb}`, { config: custodian, schema }, (request) =>
      act(reconciler, request, request.params.fund, (tx) =>
        stopByHand(tx, request.params.id, status, request.body.reason),
      ),
    );
  }
}
