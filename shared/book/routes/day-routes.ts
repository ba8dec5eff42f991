import { Type } from '@sinclair/typebox';
import type { Selectable } from 'kysely';
import { READERS } from '../../../contracts/api/access';
import { DayParams, FundParams, pageOf, pageQuery, VersionQuery } from '../../../contracts/api/api';
import {
  BookDay,
  BookFund,
  ShownDefinition,
  TrialBalance,
  Valuation,
  ValuedPosition,
} from '../../../contracts/books/book-views';
import { Entitlement, JournalEntry } from '../../../contracts/books/closed-day';
import { Name } from '../../../contracts/primitives';
import { draftDefinitions } from '../../accounting/instruments/drafts';
import { journalOf } from '../../accounting/ledger/entries';
import { ratesOf, totalsOf, trialBalanceOf, valuedPositions, withCumulativeNav } from '../../accounting/ledger/views';
import { widenDefinitions } from '../../accounting/narrowing/widen';
import { termsAt } from '../../accounting/terms/rules';
import { found } from '../../base/domain-error';
import { instant } from '../../base/zone';
import type { App } from '../../platform/http/app';
import { callersFunds } from '../../platform/http/guard';
import { cursorOf, fetchSize, page, pinnedVersion, slicePage } from '../../platform/http/paging';
import { commonTables } from '../../platform/store/retype';
import type { Book } from '../storage/book';
import { type BookTables, MARKET, waitingColumn } from '../storage/tables';
import { loadMarket } from '../stored/market-day';
import { unpackDay, unpackState } from '../stored/packed-day';
import { loadRules } from '../stored/rules';

const SUMMARY = ['date', 'version', 'stands', 'method', 'net_assets', 'digest', 'closed_at'] as const;

const summaryOf = (row: Pick<Selectable<BookTables['days']>, (typeof SUMMARY)[number]>): BookDay => ({
  date: row.date,
  version: row.version,
  stands: row.stands === 1,
  method: row.method,
  netAssets: row.net_assets,
  digest: row.digest,
  closedAt: instant(row.closed_at),
});

/** What a book has closed. */
export function addDayRoutes(app: App, { side, store }: Book): void {
  const config = { roles: READERS };
  const tags = [`${side}'s book`];
  const funds = `/v1/books/${side}/funds`;
  const day = `${funds}/:fund/days/:date`;
  const paged = pageQuery({});
  const ofDay = { tags, params: DayParams, querystring: Type.Object(VersionQuery) };
  const daysOf = (fund: string) => store.db.selectFrom('days').select(SUMMARY).where('fund', '=', fund);
  const load = async ({ fund, date }: { fund: string; date: string }, version: number | undefined) => {
    const query = daysOf(fund).select(['state', 'activity']).where('date', '=', date);
    const row = await (version
      ? query.where('version', '=', version)
      : query.where('stands', '=', 1)
    ).executeTakeFirst();
    return found(
      row,
      `the ${side}'s book of ${fund} has no ${version ? `version ${version} of` : 'closed day on'} ${date}`,
    );
  };

  const list = { summary: 'Funds, with what the book of each is waiting for', tags, querystring: paged };
  app.get(funds, { config, schema: { ...list, response: { 200: pageOf(BookFund) } } }, async (request) => {
    const rows = await store.db
      .selectFrom('funds')
      .select(['fund', 'seq', 'waiting'])
      .select(({ selectFrom }) =>
        selectFrom('days')
          .select(({ fn }) => fn.max('date').as('date'))
          .whereRef('days.fund', '=', 'funds.fund')
          .where('stands', '=', 1)
          .as('through'),
      )
      .where('fund', '>', cursorOf(request.query, [MARKET])[0])
      .where(callersFunds(store, request))
      .orderBy('fund')
      .limit(fetchSize(request.query))
      .execute();
    return page(
      request.query,
      rows,
      ({ fund }) => [fund],
      ({ fund, seq, through, waiting }) => ({
        fund,
        events: seq,
        closedThrough: through ?? undefined,
        waiting: waiting ? waitingColumn.read(waiting) : undefined,
      }),
    );
  });

  const days = { tags, querystring: paged, response: { 200: pageOf(BookDay) } };
  app.get(
    `${funds}/:fund/days`,
    { config, schema: { summary: 'Closed days, newest first', params: FundParams, ...days } },
    async ({ params, query }) => {
      const standing = daysOf(params.fund)
        .where('stands', '=', 1)
        .where('date', '<', cursorOf(query, ['9999'])[0]);
      return page(
        query,
        await standing.orderBy('date', 'desc').limit(fetchSize(query)).execute(),
        ({ date }) => [date],
        summaryOf,
      );
    },
  );

  app.get(
    `${day}/versions`,
    { config, schema: { summary: "A day's versions, oldest first", params: DayParams, ...days } },
    async ({ params, query }) => {
      const versions = daysOf(params.fund)
        .where('date', '=', params.date)
        .where('version', '>', cursorOf(query, [0])[0]);
      return page(
        query,
        await versions.orderBy('version').limit(fetchSize(query)).execute(),
        ({ version }) => [version],
        summaryOf,
      );
    },
  );

  const valuation = { summary: "A day's valuation", ...ofDay, response: { 200: Valuation } };
  app.get(`${day}/valuation`, { config, schema: valuation }, async ({ params, query }) => {
    const row = await load(params, query.version);
    const state = await unpackState(row.state);
    const { cash, dues, pockets = [] } = state;
    const classes = state.classes.map(withCumulativeNav);
    return { ...summaryOf(row), ...totalsOf(state), classes, cash, dues, rates: ratesOf(state), pockets };
  });

  const trialBalance = { summary: "A day's trial balance", ...ofDay, response: { 200: TrialBalance } };
  app.get(`${day}/trial-balance`, { config, schema: trialBalance }, async ({ params, query }) =>
    trialBalanceOf(await unpackState((await load(params, query.version)).state)),
  );

  const positions = { summary: "A day's positions", ...ofDay, querystring: pageQuery(VersionQuery) };
  app.get(
    `${day}/positions`,
    { config, schema: { ...positions, response: { 200: pageOf(ValuedPosition) } } },
    async ({ params, query }) => {
      const row = await load(params, pinnedVersion(query));
      const rules = found(await loadRules(commonTables(store), params.fund), `fund ${params.fund} has no terms`);
      return slicePage(query, row.version, valuedPositions(await unpackState(row.state), termsAt(rules, row.date)));
    },
  );

  const ofSecurity = { ...ofDay, querystring: pageQuery({ ...VersionQuery, security: Type.Optional(Name) }) };
  const about = (wanted?: string) => (item: { security: string }) => !wanted || item.security === wanted;
  const instruments = { summary: 'The reference data in force on a day', response: { 200: pageOf(ShownDefinition) } };
  app.get(`${day}/instruments`, { config, schema: { ...ofSecurity, ...instruments } }, async ({ params, query }) => {
    const row = await load(params, pinnedVersion(query));
    const state = await unpackState(row.state);
    const market = await loadMarket(store, state.market ?? '');
    const { instruments: all = [] } = widenDefinitions(state, market, query.security ? [query.security] : undefined);
    const rules = found(await loadRules(commonTables(store), params.fund), `fund ${params.fund} has no terms`);
    const drafts = draftDefinitions(state, termsAt(rules, row.date).currency);
    return slicePage(query, row.version, [...drafts, ...all].filter(about(query.security)));
  });

  const entitlements = {
    summary: "A day's dividends, coupons, new shares and maturities",
    response: { 200: pageOf(Entitlement) },
  };
  app.get(`${day}/entitlements`, { config, schema: { ...ofSecurity, ...entitlements } }, async ({ params, query }) => {
    const row = await load(params, pinnedVersion(query));
    const { entitlements: all = [] } = await unpackDay(row);
    return slicePage(query, row.version, all.filter(about(query.security)));
  });

  const filters = { ...VersionQuery, account: Type.Optional(Name), event: Type.Optional(Name) };
  const journal = { summary: "A day's journal", ...ofDay, querystring: pageQuery(filters) };
  app.get(
    `${day}/journal`,
    { config, schema: { ...journal, response: { 200: pageOf(JournalEntry) } } },
    async ({ params, query }) => {
      const row = await load(params, pinnedVersion(query));
      const entries = journalOf(await unpackDay(row)).filter(
        ({ event, lines }) =>
          (!query.event || event === query.event) &&
          (!query.account || lines.some(({ code }) => code === query.account)),
      );
      return slicePage(query, row.version, entries);
    },
  );
}
