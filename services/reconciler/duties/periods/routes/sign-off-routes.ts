import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { operatorOf } from '../../../../../contracts/api/access';
import { Digest, Note } from '../../../../../contracts/api/api';
import { PeriodParams, ServedPeriod } from '../../../../../contracts/duties/periods';
import { closed } from '../../../../../contracts/primitives';
import { conflict } from '../../../../../shared/base/domain-error';
import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { act } from '../../../core/routes/act';
import { booksOf, markDue } from '../../../core/storage/funds';
import { busyBook } from '../../months/monthly-watch';
import { checkDecision, type Decision } from '../rules/check-decision';
import { requirePeriod, servedPeriod, statementsOf } from '../rules/served-period';
import { actsOf, recordAct } from '../storage/acts';
import { factsOf } from '../storage/read-facts';
import { PERIOD_PATH, type PeriodKey } from './period-routes';

const { Optional } = Type;

function decide(reconciler: Reconciler, request: FastifyRequest, key: PeriodKey, decision: Omit<Decision, 'by'>) {
  return act(reconciler, request, key.fund, async (tx) => {
    const busy = busyBook(await booksOf(tx, key.fund));
    if (busy)
      throw conflict('wrong-state', `the ${busy}'s book is closing or restating days; try again when it is done`);
    const facts = await factsOf(tx, reconciler, key.fund);
    const period = requirePeriod(facts, key);
    checkDecision(servedPeriod(facts, period), { ...decision, by: tx.actor });
    await recordAct(tx, decision.kind, statementsOf(facts, period), decision.note);
    await markDue(tx);
    return servedPeriod({ ...facts, acts: await actsOf(tx, key.fund) }, period);
  });
}

export function addSignOffRoutes(app: App, reconciler: Reconciler): void {
  const ofPeriod = { tags: ['fees and statements'], params: PeriodParams };
  const response = { 200: ServedPeriod };

  const submit = {
    summary: "Submit the manager's statements",
    body: closed({ manager: Digest, note: Optional(Note) }),
  };
  app.post(
    `${PERIOD_PATH}/submit`,
    { config: { roles: [operatorOf('manager')] }, schema: { ...submit, ...ofPeriod, response } },
    (request) => decide(reconciler, request, request.params, { ...request.body, kind: 'submitted' }),
  );

  const custodian = { roles: [operatorOf('custodian')] };
  const seen = { manager: Digest, custodian: Digest };
  const sign = {
    summary: 'Sign the statements off, as the custodian',
    body: closed({ ...seen, note: Optional(Note) }),
  };
  app.post(`${PERIOD_PATH}/sign`, { config: custodian, schema: { ...sign, ...ofPeriod, response } }, (request) =>
    decide(reconciler, request, request.params, { ...request.body, kind: 'signed' }),
  );

  const dissent = { summary: 'Dissent from the statements, as the custodian', body: closed({ ...seen, note: Note }) };
  app.post(`${PERIOD_PATH}/dissent`, { config: custodian, schema: { ...dissent, ...ofPeriod, response } }, (request) =>
    decide(reconciler, request, request.params, { ...request.body, kind: 'dissented' }),
  );
}
