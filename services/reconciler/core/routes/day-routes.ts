import { Type } from '@sinclair/typebox';
import { READERS } from '../../../../contracts/api/access';
import { DayParams, FundParams, pageOf, pageQuery, VersionQuery } from '../../../../contracts/api/api';
import { RECORD_AREAS } from '../../../../contracts/books/record-areas';
import { BusinessDate, Name, oneOf } from '../../../../contracts/primitives';
import { DayStatus, ReportSummary, ServedReport } from '../../../../contracts/reports/fund-views';
import { OfficialDay, PublicationHistory } from '../../../../contracts/reports/publication';
import { Match, PASSES } from '../../../../contracts/reports/report';
import { must } from '../../../../shared/base/collections';
import { found } from '../../../../shared/base/domain-error';
import type { App } from '../../../../shared/platform/http/app';
import { cursorOf, fetchSize, page, pinnedVersion, slicePage } from '../../../../shared/platform/http/paging';
import { unpackText } from '../../../../shared/platform/store/packing';
import type { Reconciler } from '../context/reconciler';
import { UNATTRIBUTED, UNPUBLISHED } from '../fund-status/fund-state';
import { dayStatuses, daysWithSummaries, standingOf } from '../publishing/day-status';
import { officialDay, publicationHistory } from '../publishing/official';
import { restatedAmong } from '../publishing/restated';
import { BODIES } from '../storage/bodies';
import { booksOf, fundRow, requireRules } from '../storage/funds';
import { dayRow, reportsOf, unpackMatches } from '../storage/reports';

export interface DayKey {
  fund: string;
  date: string;
}

/** A version of a day's report, or its latest. */
async function reportQuery({ store }: Reconciler, { fund, date }: DayKey, wanted: number | undefined) {
  const absent = `there is no ${wanted ? `version ${wanted} of the ` : ''}report of ${fund} for ${date}; /v1/funds/${fund} says what its books wait for`;
  const day = found(await dayRow(store, fund, date), absent);
  const version = found(wanted ?? day.version ?? undefined, absent);
  const query = reportsOf(store, fund, date).where('version', '=', version);
  return { day, version, query, ...found(await query.select(['digest', 'summary']).executeTakeFirst(), absent) };
}

/** A stored report, with where its day stands now. An earlier version keeps the outcome that its figures gave. */
export async function servedReport(reconciler: Reconciler, key: DayKey, wanted?: number): Promise<ServedReport> {
  const { day, version, query, digest, summary } = await reportQuery(reconciler, key, wanted);
  const load = async () => unpackText((await query.select('body').executeTakeFirstOrThrow()).body);
  const report = BODIES.reports.text.read(await reconciler.live.cached(`report:${digest}`, load));
  const { bookVersions } = BODIES.reports.summary.read(summary);
  const { store } = reconciler;
  const books = await booksOf(store, key.fund);
  const restatedOf = await restatedAmong(store, [day]);
  return {
    ...report,
    version,
    bookVersions,
    ...standingOf(day, report.classes, await requireRules(store, key.fund), restatedOf(day)),
    ...(version === day.version ? {} : { outcome: report.outcome, stale: true }),
    refusedEvents: books.manager.refusals + books.custodian.refusals,
  };
}

export function addDayRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const config = { roles: READERS };
  const tags = ['funds and days'];
  const day = '/v1/funds/:fund/days/:date';
  const ofDay = { tags, params: DayParams };
  const daysOf = (fund: string) => daysWithSummaries(store).where('days.fund', '=', fund);
  const statusesOf = async (fund: string, rows: Parameters<typeof dayStatuses>[1]) => {
    const facts = {
      row: await fundRow(store, fund),
      rules: await requireRules(store, fund),
    };
    return dayStatuses(store, rows, () => facts);
  };

  const range = pageQuery({
    from: Type.Optional(BusinessDate),
    to: Type.Optional(BusinessDate),
    attention: Type.Optional(
      Type.Boolean({ description: 'Only days that are unpublished, or whose error awaits its cause.' }),
    ),
  });
  const days = {
    summary: "A fund's days, newest first",
    tags,
    params: FundParams,
    querystring: range,
    response: { 200: pageOf(DayStatus) },
  };
  app.get('/v1/funds/:fund/days', { config, schema: days }, async ({ params: { fund }, query }) => {
    const rows = await daysOf(fund)
      .where('days.date', '<', cursorOf(query, ['9999'])[0])
      .where('days.date', '>=', query.from ?? '')
      .where('days.date', '<=', query.to ?? '9999')
      .$if(query.attention === true, (all) => all.where((eb) => eb.or([UNPUBLISHED, UNATTRIBUTED])))
      .orderBy('days.date', 'desc')
      .limit(fetchSize(query))
      .execute();
    if (rows.length === 0) return { items: [], nextCursor: null };
    return page(
      query,
      await statusesOf(fund, rows),
      ({ date }) => [date],
      (each) => each,
    );
  });

  const report = {
    summary: "A day's report",
    ...ofDay,
    querystring: Type.Object(VersionQuery),
    response: { 200: ServedReport },
  };
  app.get(day, { config, schema: report }, ({ params, query }) => servedReport(reconciler, params, query.version));

  const status = { summary: 'Where a day stands, also before it has a report', ...ofDay, response: { 200: DayStatus } };
  app.get(`${day}/status`, { config, schema: status }, async ({ params: { fund, date } }) => {
    const row = found(
      await daysOf(fund).where('days.date', '=', date).executeTakeFirst(),
      `${date} of ${fund} is neither reported nor due`,
    );
    return must((await statusesOf(fund, [row]))[0], 'the day');
  });

  const versions = { summary: "The versions of a day's report, oldest first", ...ofDay, querystring: pageQuery({}) };
  app.get(
    `${day}/versions`,
    { config, schema: { ...versions, response: { 200: pageOf(ReportSummary) } } },
    async ({ params, query }) => {
      const later = reportsOf(store, params.fund, params.date)
        .select(['version', 'summary'])
        .where('version', '>', cursorOf(query, [0])[0]);
      const rows = await later.orderBy('version').limit(fetchSize(query)).execute();
      return page(
        query,
        rows,
        ({ version }) => [version],
        ({ summary }) => BODIES.reports.summary.read(summary),
      );
    },
  );

  const filters = {
    ...VersionQuery,
    area: Type.Optional(oneOf(RECORD_AREAS)),
    pass: Type.Optional(oneOf(PASSES)),
    ref: Type.Optional(Name),
  };
  const matches = {
    summary: 'The matches made on a day, each with its pass',
    ...ofDay,
    querystring: pageQuery(filters),
  };
  app.get(
    `${day}/matches`,
    { config, schema: { ...matches, response: { 200: pageOf(Match) } } },
    async ({ params, query }) => {
      const stored = await reportQuery(reconciler, params, pinnedVersion(query));
      const all = await unpackMatches((await stored.query.select('matches').executeTakeFirstOrThrow()).matches);
      const { area, pass, ref } = query;
      const wanted = (match: Match) =>
        (!area || match.area === area) &&
        (!pass || match.pass === pass) &&
        (!ref || [...match.managerRefs, ...match.custodianRefs].includes(ref));
      return slicePage(query, stored.version, all.filter(wanted));
    },
  );

  const publication = {
    summary: 'What was published and why, with any restatements',
    ...ofDay,
    response: { 200: PublicationHistory },
  };
  app.get(`${day}/publication`, { config, schema: publication }, async ({ params: { fund, date } }) =>
    found(await publicationHistory(store, fund, date), `no NAV of ${fund} is published for ${date}`),
  );

  const official = {
    summary: 'The official NAV, positions and cash, with disputes marked',
    ...ofDay,
    response: { 200: OfficialDay },
  };
  app.get(`${day}/official`, { config, schema: official }, ({ params: { fund, date } }) =>
    officialDay(store, fund, date),
  );
}
