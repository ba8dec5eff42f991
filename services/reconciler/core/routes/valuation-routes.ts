import { Type } from '@sinclair/typebox';
import { READERS } from '../../../../contracts/api/access';
import { FundParams, listOf } from '../../../../contracts/api/api';
import { PeriodId } from '../../../../contracts/duties/periods';
import { oneOf } from '../../../../contracts/primitives';
import { AgreedPrice } from '../../../../contracts/reports/agreed-prices';
import { TailDifferences } from '../../../../contracts/reports/tails';
import { monthOf, periodNamed } from '../../../../shared/accounting/calendar/period';
import { todayFor } from '../../../../shared/accounting/terms/deadlines';
import { found } from '../../../../shared/base/domain-error';
import type { App } from '../../../../shared/platform/http/app';
import type { Reconciler } from '../context/reconciler';
import { agreedPrices } from '../corrections/agreed-prices';
import { GRID_FILES } from '../exports/grid-files';
import { tailGrids } from '../exports/tail-grids';
import { tailDifferences } from '../publishing/tail-list';
import { booksOf, requireRules } from '../storage/funds';
import { sendGrids } from './send-grids';

/** Agreed prices, and tail differences. */
export function addValuationRoutes(app: App, { store, now }: Reconciler): void {
  const config = { roles: READERS };
  const ofFund = { tags: ['funds and days'], params: FundParams };

  const prices = { summary: 'Prices that both sides agreed, newest first', response: { 200: listOf(AgreedPrice) } };
  app.get(
    '/v1/funds/:fund/agreed-prices',
    { config, schema: { ...ofFund, ...prices } },
    async ({ params: { fund } }) => {
      await requireRules(store, fund);
      return { items: (await agreedPrices(store, fund)).reverse() };
    },
  );

  async function tailsOf(fund: string, named?: string): Promise<TailDifferences> {
    const rules = await requireRules(store, fund);
    const id = named ?? monthOf((await booksOf(store, fund)).manager.closed_through || todayFor(rules, now()));
    return {
      period: id,
      items: await tailDifferences(store, rules, found(periodNamed(id), `there is no period ${id}`)),
    };
  }
  const path = '/v1/funds/:fund/tail-differences';
  const filters = { period: Type.Optional(PeriodId) };
  const tails = {
    summary: 'What tolerances absorbed on each day of a period, by default the latest month',
    querystring: Type.Object(filters),
    response: { 200: TailDifferences },
  };
  app.get(path, { config, schema: { ...ofFund, ...tails } }, ({ params, query }) => tailsOf(params.fund, query.period));

  for (const [extension, { type }] of GRID_FILES) {
    const querystring = Type.Object({ ...filters, language: Type.Optional(oneOf(['en', 'zh'])) });
    const schema = { summary: `The tail differences as ${extension}`, ...ofFund, querystring, produces: [type] };
    app.get(`${path}.${extension}`, { config, schema }, async ({ params: { fund }, query }, reply) => {
      const { period, items } = await tailsOf(fund, query.period);
      const { language = 'en' } = query;
      return sendGrids(reply, `${fund}-${period}-tail-differences`, extension, tailGrids(items, language), language);
    });
  }
}
