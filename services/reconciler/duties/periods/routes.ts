import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { operatorOf, READERS } from '../../../../contracts/api/access';
import { Digest, FundParams, listOf, Note } from '../../../../contracts/api/api';
import { PeriodParams, PeriodSummary, ServedPeriod } from '../../../../contracts/duties/periods';
import { closed, oneOf, SIDES, Side } from '../../../../contracts/primitives';
import { PeriodKind } from '../../../../contracts/terms/periods';
import { periodNamed } from '../../../../shared/accounting/calendar/period';
import { must } from '../../../../shared/base/collections';
import { conflict, found } from '../../../../shared/base/domain-error';
import type { App } from '../../../../shared/platform/http/app';
import { download } from '../../../../shared/platform/http/download';
import type { Reconciler } from '../../core/context/reconciler';
import { GRID_FILES } from '../../core/exports/grid-files';
import { restatedNotes } from '../../core/publishing/restated-notes';
import { act } from '../../core/routes/act';
import { sendGrids } from '../../core/routes/send-grids';
import { booksOf, isRestating, markDue } from '../../core/storage/funds';
import { actsOf, recordAct, statementsAsOf } from './acts';
import { checkDecision, type Decision } from './decide';
import { periodGrids } from './grids';
import { periodDossier } from './period-dossier';
import { factsOf } from './read-facts';
import { listPeriods, type PeriodFacts, servedPeriod, statementsOf } from './served-period';

const { Optional } = Type;
type PeriodKey = { fund: string; period: string };

function requirePeriod(facts: PeriodFacts, { fund, period }: PeriodKey) {
  const named = must(periodNamed(period), 'the period');
  const known = facts.acts.has(period) || listPeriods(facts).some(({ id }) => id === period);
  return found(known ? named : undefined, `${fund} has no valuation day in ${period}`);
}

/** The period now, or with the figures that an act was made on. */
async function readPeriod(reconciler: Reconciler, key: PeriodKey, figures?: string): Promise<ServedPeriod> {
  const facts = await factsOf(reconciler.store, reconciler, key.fund);
  const served = servedPeriod(facts, requirePeriod(facts, key));
  if (!figures) return { ...served, notes: [...served.notes, ...(await restatedNotes(reconciler.store, served))] };
  const acts = served.acts.filter((each) => each.figures === figures);
  const last = found(acts.at(-1), `nothing was submitted or signed for ${key.period} on those figures`);
  const then = await statementsAsOf(reconciler.store, last);
  const same = SIDES.every((side) => then[side]?.digest === served[side]?.digest);
  const { manager: _, custodian: __, ...rest } = served;
  // Only the custodian's figures have moved on since an act that is still current, and it was not about those.
  return same ? served : { ...rest, ...then, status: last.current ? 'submitted' : 'out-of-date', acts };
}

function decide(reconciler: Reconciler, request: FastifyRequest, key: PeriodKey, decision: Omit<Decision, 'by'>) {
  return act(reconciler, request, key.fund, async (tx) => {
    const books = await booksOf(tx, key.fund);
    const busy = SIDES.find((side) => isRestating(books[side]) || books[side].digest !== books[side].adopted);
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

export function addRoutes(app: App, reconciler: Reconciler): void {
  const config = { roles: READERS };
  const tags = ['fees and statements'];
  const path = '/v1/funds/:fund/periods/:period';
  const ofPeriod = { tags, params: PeriodParams };
  const response = { 200: ServedPeriod };

  const list = {
    summary: "A fund's periods with their sign-off, the latest to end first",
    tags,
    params: FundParams,
    querystring: Type.Object({ kind: Optional(PeriodKind) }),
    response: { 200: listOf(PeriodSummary) },
  };
  app.get('/v1/funds/:fund/periods', { config, schema: list }, async ({ params, query }) => {
    const facts = await factsOf(reconciler.store, reconciler, params.fund);
    const periods = listPeriods(facts).filter(({ kind }) => kind === (query.kind ?? kind));
    const served = periods.map((period) => servedPeriod(facts, period));
    return { items: served.map(({ statements: _, notes: __, ...summary }) => summary) };
  });

  const asOf = { figures: Optional(Digest) };
  const one = { summary: "Both books' statements of a period, line by line", querystring: Type.Object(asOf) };
  app.get(path, { config, schema: { ...one, ...ofPeriod, response } }, ({ params, query }) =>
    readPeriod(reconciler, params, query.figures),
  );

  for (const [extension, { type }] of GRID_FILES) {
    const querystring = Type.Object({ ...asOf, book: Optional(Side), language: Optional(oneOf(['en', 'zh'])) });
    const schema = { summary: `The statements as ${extension}`, ...ofPeriod, querystring, produces: [type] };
    app.get(`${path}/statements.${extension}`, { config, schema }, async ({ params, query }, reply) => {
      const { figures, book, language = 'en' } = query;
      const grids = periodGrids(await readPeriod(reconciler, params, figures), { book, language });
      const name = [params.fund, params.period, book, 'statements'].filter(Boolean).join('-');
      return sendGrids(reply, name, extension, grids, language);
    });
  }

  const dossier = {
    summary: "A period's whole evidence, as one JSON file",
    ...ofPeriod,
    produces: ['application/json'],
  };
  app.get(`${path}/dossier`, { config, schema: dossier }, async ({ params }, reply) => {
    const facts = await factsOf(reconciler.store, reconciler, params.fund);
    const whole = await periodDossier(reconciler.store, facts, requirePeriod(facts, params));
    return download(reply, `${params.fund}-${params.period}-dossier.json`, 'application/json').send(whole);
  });

  const submit = {
    summary: "Submit the manager's statements",
    body: closed({ manager: Digest, note: Optional(Note) }),
  };
  app.post(
    `${path}/submit`,
    { config: { roles: [operatorOf('manager')] }, schema: { ...submit, ...ofPeriod, response } },
    (request) => decide(reconciler, request, request.params, { ...request.body, kind: 'submitted' }),
  );

  const custodian = { roles: [operatorOf('custodian')] };
  const seen = { manager: Digest, custodian: Digest };
  const sign = {
    summary: 'Sign the statements off, as the custodian',
    body: closed({ ...seen, note: Optional(Note) }),
  };
  app.post(`${path}/sign`, { config: custodian, schema: { ...sign, ...ofPeriod, response } }, (request) =>
    decide(reconciler, request, request.params, { ...request.body, kind: 'signed' }),
  );

  const dissent = { summary: 'Dissent from the statements, as the custodian', body: closed({ ...seen, note: Note }) };
  app.post(`${path}/dissent`, { config: custodian, schema: { ...dissent, ...ofPeriod, response } }, (request) =>
    decide(reconciler, request, request.params, { ...request.body, kind: 'dissented' }),
  );
}
