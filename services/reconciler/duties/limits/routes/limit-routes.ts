import { Type } from '@sinclair/typebox';
import { READERS } from '../../../../../contracts/api/access';
import { DayParams, FundParams, pageOf, pageQuery, VersionQuery } from '../../../../../contracts/api/api';
import { FundLists, FundWatch, ServedLimits } from '../../../../../contracts/duties/limit-cases';
import { WhatIf, WhatIfRequest } from '../../../../../contracts/duties/limit-results';
import { found } from '../../../../../shared/base/domain-error';
import type { App } from '../../../../../shared/platform/http/app';
import { callersFunds } from '../../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../../shared/platform/http/paging';
import type { Reconciler } from '../../../core/context/reconciler';
import { requireRules } from '../../../core/storage/funds';
import { whatIf } from '../actions/what-if';
import { servedCheck } from '../storage/checks';
import { listsOf } from '../storage/lists';
import { LIMIT_BODIES } from '../storage/tables';
import { withholdFrom } from '../withholding/answers';

const tags = ['limits'];

export function addLimitRoutes(app: App, { store, now }: Reconciler): void {
  const config = { roles: READERS };

  // The hook covers every route, so a new route cannot reveal other funds' figures by mistake.
  app.addHook('preSerialization', async ({ caller, params }, _reply, answer) =>
    caller ? withholdFrom(store, caller, answer, (params as { fund?: string } | undefined)?.fund) : answer,
  );

  const funds = {
    summary: 'The funds that have limits, with the verdicts of their last close',
    tags,
    querystring: pageQuery({}),
    response: { 200: pageOf(FundWatch) },
  };
  app.get('/v1/limits', { config, schema: funds }, async (request) => {
    const rows = await store.db
      .selectFrom('limit_watch')
      .selectAll()
      .where(callersFunds(store, request))
      .where('fund', '>', cursorOf(request.query, [''])[0])
      .orderBy('fund')
      .limit(fetchSize(request.query))
      .execute();
    return page(
      request.query,
      rows,
      ({ fund }) => [fund],
      ({ fund, date, tally }) => ({
        fund,
        date: date ?? undefined,
        tally: tally ? LIMIT_BODIES.limit_watch.tally.read(tally) : undefined,
      }),
    );
  });

  const response = { 200: ServedLimits };
  const latest = { summary: "A fund's limits at its last checked close", tags, params: FundParams, response };
  app.get('/v1/funds/:fund/limits', { config, schema: latest }, async ({ params: { fund } }) =>
    found(await store.snapshot((db) => servedCheck(db, fund)), `no close of ${fund} has been checked against limits`),
  );

  const day = {
    summary: "A fund's limits at one close",
    tags,
    params: DayParams,
    querystring: Type.Object(VersionQuery),
    response,
  };
  app.get('/v1/funds/:fund/days/:date/limits', { config, schema: day }, async ({ params: { fund, date }, query }) =>
    found(
      await store.snapshot((db) => servedCheck(db, fund, date, query.version)),
      `there is no such check of ${date} of ${fund} against limits`,
    ),
  );

  const lists = {
    summary: "A fund's lists of counterparties, banks, related parties and countries, and its consents",
    description: 'Ask for a change with an approval of kind `list` or `consent`.',
    tags,
    params: FundParams,
    response: { 200: FundLists },
  };
  app.get('/v1/funds/:fund/lists', { config, schema: lists }, async ({ params: { fund } }) => {
    await requireRules(store, fund);
    return listsOf(store, fund);
  });

  const trial = {
    summary: 'Try trades against the limits before they are made',
    description: "They are added to the custodian's last close. Nothing is stored.",
    tags,
    params: FundParams,
    body: WhatIfRequest,
    response: { 200: WhatIf },
  };
  app.post('/v1/funds/:fund/what-if', { config, schema: trial }, ({ params: { fund }, body }) =>
    store.snapshot(async (db) =>
      whatIf(db, await requireRules(db, fund), { fund, nowMs: now() }, body.trades, body.instruments),
    ),
  );
}
