import { Type } from '@sinclair/typebox';
import { READERS } from '../../../../contracts/api/access';
import { DayParams, FundParams, pageOf, pageQuery } from '../../../../contracts/api/api';
import { CheckedLot, LotEstimate, LotStatus, OpenLot } from '../../../../contracts/events/lots';
import { BusinessDate, closed, Name, oneOf } from '../../../../contracts/primitives';
import { conflict } from '../../../../shared/base/domain-error';
import { BYTE_ORDER_MARK, csvLine, headerOf, rowOf } from '../../../../shared/formats/grids/grid';
import type { App } from '../../../../shared/platform/http/app';
import { download } from '../../../../shared/platform/http/download';
import { cursorOf, fetchSize, pinnedVersion, slicePage } from '../../../../shared/platform/http/paging';
import type { Reconciler } from '../../core/context/reconciler';
import { lotColumns } from './columns';
import { estimateLot, lotsOfDay } from './read-lots';

const { Optional } = Type;

export function addRoutes(app: App, { store }: Reconciler): void {
  const config = { roles: READERS };
  const tags = ['lots'];
  const path = '/v1/funds/:fund/days/:date/lots';

  const list = {
    summary: "The lots redeemed on a day, with our figures beside the registrar's",
    tags,
    params: DayParams,
    querystring: pageQuery({ status: Optional(LotStatus), ref: Optional(Name) }),
    response: { 200: pageOf(CheckedLot) },
  };
  app.get(path, { config, schema: list }, async ({ params: { fund, date }, query }) => {
    const { status, ref } = query;
    const { version, lots } = await lotsOfDay(store, fund, date, {
      wanted: (lot) => (!status || lot.status === status) && (!ref || lot.ref === ref),
      limit: cursorOf(query, [0, 0])[1] + fetchSize(query),
    });
    if (query.cursor !== undefined && pinnedVersion(query) !== version)
      throw conflict('stale', `${date} was restated since the first page; start again without cursor`);
    return slicePage(query, version, lots);
  });

  const file = {
    summary: 'The same as CSV, with all of the working',
    tags,
    params: DayParams,
    querystring: Type.Object({ language: Optional(oneOf(['en', 'zh'])) }),
    produces: ['text/csv'],
  };
  app.get(`${path}.csv`, { config, schema: file }, async ({ params: { fund, date }, query }, reply) => {
    const { language = 'en' } = query;
    const columns = lotColumns(language);
    const { lots } = await lotsOfDay(store, fund, date);
    const lines = [headerOf(columns, language), ...lots.map((lot) => rowOf(columns, lot))].map(csvLine);
    return download(reply, `${fund}-${date}-lots.csv`, 'text/csv; charset=utf-8').send(
      BYTE_ORDER_MARK + lines.join(''),
    );
  });

  const estimate = {
    summary: 'What an open lot would be charged and refunded, were it redeemed at the latest NAV',
    tags,
    params: FundParams,
    querystring: closed({ class: Name, ...OpenLot.properties, date: Optional(BusinessDate) }),
    response: { 200: LotEstimate },
  };
  app.get('/v1/funds/:fund/lot-estimate', { config, schema: estimate }, ({ params, query }) =>
    estimateLot(store, params.fund, query),
  );
}
