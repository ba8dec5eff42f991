import { Readable } from 'node:stream';
import { Type } from '@sinclair/typebox';
import { sql } from 'kysely';
import { READERS } from '../../../../contracts/api/access';
import { DayParams, VersionQuery } from '../../../../contracts/api/api';
import { oneOf, Side } from '../../../../contracts/primitives';
import { found } from '../../../../shared/base/domain-error';
import { BYTE_ORDER_MARK, csvLine, headerOf, rowOf } from '../../../../shared/formats/grids/grid';
import { PAGE_POLICY, printedPage } from '../../../../shared/formats/grids/printed-page';
import type { App } from '../../../../shared/platform/http/app';
import { download } from '../../../../shared/platform/http/download';
import { callersFunds } from '../../../../shared/platform/http/guard';
import { BreakFilters, filteredBreaks, trackedBreaks } from '../breaks/break-query';
import type { Reconciler } from '../context/reconciler';
import { bookGrids } from '../exports/book-grids';
import { GRID_FILES, XLSX } from '../exports/grid-files';
import { reportGrids, trackedColumns } from '../exports/report-grids';
import { restatedGrids } from '../exports/restated-grids';
import { valuationGrid } from '../exports/valuation-grid';
import { workbookOf } from '../exports/workbook';
import { restatedOn } from '../publishing/restated';
import { closedDay, closedState } from '../storage/book-days';
import { requireRules } from '../storage/funds';
import { withDefinitions } from '../storage/markets';
import { reportsOf, unpackMatches } from '../storage/reports';
import { servedReport } from './day-routes';
import { sendGrids } from './send-grids';

const BREAKS_AT_ONCE = 500;

export function addExportRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const config = { roles: READERS };
  const tags = ['files'];
  const day = '/v1/funds/:fund/days/:date';
  const language = Type.Optional(oneOf(['en', 'zh']));
  const ofReport = { tags, params: DayParams, querystring: Type.Object({ ...VersionQuery, language }) };

  const workbook = { summary: "A day's reconciliation as a workbook", ...ofReport, produces: [XLSX] };
  app.get(`${day}/report.xlsx`, { config, schema: workbook }, async ({ params, query }, reply) => {
    const { fund, date } = params;
    const report = await servedReport(reconciler, params, query.version);
    const stored = reportsOf(store, fund, date).select('matches').where('version', '=', report.version);
    const matches = await unpackMatches((await stored.executeTakeFirstOrThrow()).matches);
    const bytes = await workbookOf(reportGrids(reconciler.duties, report, query.language ?? 'en', matches));
    return download(reply, `${fund}-${date}-reconciliation.xlsx`, XLSX).send(bytes);
  });

  const printed = {
    summary: "A day's reconciliation as a page to print and sign",
    ...ofReport,
    produces: ['text/html'],
  };
  app.get(
    `${day}/report.html`,
    { config, schema: printed },
    async ({ params, query: { version, language = 'en' } }, reply) => {
      const grids = reportGrids(reconciler.duties, await servedReport(reconciler, params, version), language);
      const title = `${params.fund} ${params.date} ${language === 'en' ? 'reconciliation' : '对账报告'}`;
      return reply
        .type('text/html; charset=utf-8')
        .header('content-security-policy', PAGE_POLICY)
        .send(printedPage(title, grids, language));
    },
  );

  const table = {
    summary: "A book's valuation table",
    tags,
    params: Type.Object({ ...DayParams.properties, book: Side }),
    produces: [XLSX],
  };
  app.get(
    `${day}/books/:book/valuation.xlsx`,
    { config, schema: table },
    async ({ params: { fund, date, book } }, reply) => {
      const { state } = found(
        await closedState(store, fund, book, date),
        `the ${book}'s book has not closed ${date} of ${fund}`,
      );
      const terms = (await requireRules(store, fund)).terms.on(date);
      const bytes = await workbookOf([valuationGrid(state, terms, await restatedOn(store, fund, date))]);
      return download(reply, `${fund}-${date}-${book}-valuation.xlsx`, XLSX).send(bytes);
    },
  );

  for (const [extension, { type }] of GRID_FILES) {
    const summary = `A book's positions, cash, dues, rates, reference data and journal, as ${extension}`;
    const schema = { ...table, summary, querystring: Type.Object({ language }), produces: [type] };
    app.get(`${day}/books/:book/book.${extension}`, { config, schema }, async ({ params, query }, reply) => {
      const { fund, date, book } = params;
      const closed = found(
        await closedDay(store, fund, book, date),
        `the ${book}'s book has not closed ${date} of ${fund}`,
      );
      const whole = { ...closed, state: await withDefinitions(store, closed.state) };
      const { language = 'en' } = query;
      const grids = [
        ...bookGrids(whole, (await requireRules(store, fund)).terms.on(date), language),
        ...restatedGrids([{ date, restated: await restatedOn(store, fund, date) }], language),
      ];
      return sendGrids(reply, `${fund}-${date}-${book}-book`, extension, grids, language);
    });
  }

  const querystring = Type.Object({ ...BreakFilters.properties, language });
  const breaks = { summary: 'Every break that passes the filters, as CSV', tags, querystring, produces: ['text/csv'] };
  app.get('/v1/breaks.csv', { config, schema: breaks }, (request, reply) => {
    const { language = 'en', ...filters } = request.query;
    const columns = trackedColumns(language);
    const all = filteredBreaks(store, filters, callersFunds(store, request)).limit(BREAKS_AT_ONCE);
    async function* lines() {
      yield BYTE_ORDER_MARK + csvLine(headerOf(columns, language));
      for (let last: { first_seen: string; id: string } | undefined = { first_seen: '', id: '' }; last; ) {
        const rows: Awaited<ReturnType<typeof all.execute>> = await all
          .where(sql<boolean>`(first_seen, id) > (${last.first_seen}, ${last.id})`)
          .execute();
        yield (await trackedBreaks(store, rows, reconciler.now()))
          .map((item) => csvLine(rowOf(columns, item)))
          .join('');
        last = rows.at(-1);
      }
    }
    return download(reply, 'breaks.csv', 'text/csv; charset=utf-8').send(Readable.from(lines()));
  });
}
