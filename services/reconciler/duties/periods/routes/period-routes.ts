import { Type } from '@sinclair/typebox';
import { READERS } from '../../../../../contracts/api/access';
import { Digest, FundParams, listOf } from '../../../../../contracts/api/api';
import { PeriodParams, PeriodSummary, ServedPeriod } from '../../../../../contracts/duties/periods';
import { oneOf, SIDES, Side } from '../../../../../contracts/primitives';
import { PeriodKind } from '../../../../../contracts/terms/periods';
import { found } from '../../../../../shared/base/domain-error';
import type { App } from '../../../../../shared/platform/http/app';
import { download } from '../../../../../shared/platform/http/download';
import type { Reconciler } from '../../../core/context/reconciler';
import { GRID_FILES } from '../../../core/exports/grid-files';
import { sendGrids } from '../../../core/routes/send-grids';
import { periodGrids } from '../rules/grids';
import { listPeriods, requirePeriod, servedPeriod } from '../rules/served-period';
import { statementsAsOf } from '../storage/acts';
import { periodDossier } from '../storage/period-dossier';
import { factsOf } from '../storage/read-facts';
import { restatedNotes } from '../storage/restated-notes';

const { Optional } = Type;
export const PERIOD_PATH = '/v1/funds/:fund/periods/:period';
export type PeriodKey = { fund: string; period: string };

/** The period as it stands or, given the hash `figures`, as it stood when someone submitted or reviewed it. */
async function readPeriod(reconciler: Reconciler, key: PeriodKey, figures?: string): Promise<ServedPeriod> {
  const facts = await factsOf(reconciler.store, reconciler, key.fund);
  const served = servedPeriod(facts, requirePeriod(facts, key));
  if (!figures) return { ...served, notes: [...served.notes, ...(await restatedNotes(reconciler.store, served))] };
  const acts = served.acts.filter((each) => each.figures === figures);
  const last = found(acts.at(-1), `nothing was submitted or signed for ${key.period} on those figures`);
  const then = await statementsAsOf(reconciler.store, last);
  const same = SIDES.every((side) => then[side]?.digest === served[side]?.digest);
  const { manager: _, custodian: __, ...rest } = served;
  // An act that is current although the figures differ is a submission, and only the custodian's figures have changed.
  return same ? served : { ...rest, ...then, status: last.current ? 'submitted' : 'out-of-date', acts };
}

export function addPeriodRoutes(app: App, reconciler: Reconciler): void {
  const config = { roles: READERS };
  const tags = ['fees and statements'];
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
  app.get(PERIOD_PATH, { config, schema: { ...one, ...ofPeriod, response } }, ({ params, query }) =>
    readPeriod(reconciler, params, query.figures),
  );

  for (const [extension, { type }] of GRID_FILES) {
    const querystring = Type.Object({ ...asOf, book: Optional(Side), language: Optional(oneOf(['en', 'zh'])) });
    const schema = { summary: `The statements as ${extension}`, ...ofPeriod, querystring, produces: [type] };
    app.get(`${PERIOD_PATH}/statements.${extension}`, { config, schema }, async ({ params, query }, reply) => {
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
  app.get(`${PERIOD_PATH}/dossier`, { config, schema: dossier }, async ({ params }, reply) => {
    const facts = await factsOf(reconciler.store, reconciler, params.fund);
    const whole = await periodDossier(reconciler.store, facts, requirePeriod(facts, params));
    return download(reply, `${params.fund}-${params.period}-dossier.json`, 'application/json').send(whole);
  });
}
