import { Type } from '@sinclair/typebox';
import { sql } from 'kysely';
import { READERS } from '../../../../contracts/api/access';
import { FundParams, pageOf, pageQuery } from '../../../../contracts/api/api';
import { bothSides, Name, oneOf } from '../../../../contracts/primitives';
import { FundState, FundStatus, Overview } from '../../../../contracts/reports/fund-views';
import { found } from '../../../../shared/base/domain-error';
import { quoted } from '../../../../shared/base/input-error';
import type { App } from '../../../../shared/platform/http/app';
import { callerOf, callersFunds } from '../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../shared/platform/http/paging';
import { listSettings } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Db, Reconciler } from '../context/reconciler';
import { countsByState, fundsByUrgency, urgenciesOf } from '../fund-status/fund-state';
import { statusesOf } from '../fund-status/fund-status';
import { inboxCounts } from '../inbox/counts';
import { NO_FUND } from '../schema/tables';
import { booksOf, datedAheadOf } from '../storage/funds';

/** These are listed only while a fund is in them, so a program that expects 0.1.0's row of counts keeps working. */
const SELDOM: FundState[] = ['cannot-publish', 'restated', 'repeated'];

async function fundsNamed(reader: Db, search: string): Promise<string[]> {
  const has = (text = '') => text.toLowerCase().includes(search.toLowerCase());
  const terms = await listSettings(commonTables(reader), 'terms');
  return terms.filter(({ key, value }) => has(key) || has(value.at(-1)?.name)).map(({ key }) => key);
}

export function addFundRoutes(app: App, { store }: Reconciler): void {
  const config = { roles: READERS };
  const tags = ['funds and days'];
  const funds = () => store.db.selectFrom('funds').selectAll().where('fund', '<>', NO_FUND);

  const querystring = pageQuery({
    order: Type.Optional(oneOf(['name', 'urgency'], '`urgency` puts the worst first.')),
    state: Type.Optional(FundState),
    needsSomeone: Type.Optional(Type.Boolean({ description: 'Leaves out the funds whose state is `agreed`.' })),
    search: Type.Optional(Type.String({ ...Name, title: "Part of a fund's code or name, in any case" })),
  });
  const list = {
    summary: 'Funds, each with its latest day and its worst',
    tags,
    querystring,
    response: { 200: pageOf(FundStatus) },
  };
  app.get('/v1/funds', { config, schema: list }, async (request) => {
    const { query } = request;
    const [urgency, after] = cursorOf(query, [-1, '']);
    let ordered =
      query.order === 'urgency'
        ? funds().where(sql<boolean>`(urgency, fund) > (${urgency}, ${after})`).orderBy('urgency')
        : funds().where('fund', '>', after);
    if (query.search) ordered = ordered.where(store.among('fund', await fundsNamed(store, query.search)));
    if (query.needsSomeone) ordered = ordered.where('urgency', '<', urgenciesOf('agreed')[0]);
    if (query.state) {
      const [worst, best] = urgenciesOf(query.state);
      ordered = ordered.where('urgency', '>=', worst).where('urgency', '<=', best);
    }
    const rows = await ordered.where(callersFunds(store, request)).orderBy('fund').limit(fetchSize(query)).execute();
    const statuses = await statusesOf(store, rows);
    return page(
      query,
      rows,
      (row) => [row.urgency, row.fund],
      ({ fund }) => found(statuses.get(fund), fund),
    );
  });

  const overview = { summary: 'Counts of funds by state, and of waiting approvals', tags, response: { 200: Overview } };
  app.get('/v1/overview', { config, schema: overview }, async (request) => {
    const [count, visible] = [sql<number>`count(*)`.as('count'), callersFunds(store, request)];
    const ranks = await fundsByUrgency(store).where(visible).execute();
    const market = await booksOf(store, NO_FUND);
    const waiting = store.db.selectFrom('approvals').select(count).where('status', '=', 'waiting').where(visible);
    return {
      funds: countsByState(ranks).filter((each) => each.count > 0 || !SELDOM.includes(each.state)),
      waitingApprovals: Number((await waiting.executeTakeFirstOrThrow()).count),
      inbox: await inboxCounts(store, visible, callerOf(request).funds === 'all'),
      marketDatedAhead: bothSides((side) => datedAheadOf(market[side])),
    };
  });

  const one = {
    summary: 'A fund, with its latest day, its worst, and what its books wait for',
    tags,
    params: FundParams,
    response: { 200: FundStatus },
  };
  app.get('/v1/funds/:fund', { config, schema: one }, async ({ params: { fund } }) =>
    found(
      (await statusesOf(store, await funds().where('fund', '=', fund).execute())).get(fund),
      `there is no fund ${quoted(fund)}`,
    ),
  );
}
