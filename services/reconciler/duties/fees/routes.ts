import { Type } from '@sinclair/typebox';
import { OPERATORS, READERS } from '../../../../contracts/api/access';
import { Digest, FundParams, Note } from '../../../../contracts/api/api';
import { FeeCheck } from '../../../../contracts/duties/fees';
import { PeriodId } from '../../../../contracts/duties/periods';
import { closed, oneOf } from '../../../../contracts/primitives';
import { periodNamed } from '../../../../shared/accounting/calendar/period';
import type { App } from '../../../../shared/platform/http/app';
import type { Db, Reconciler } from '../../core/context/reconciler';
import { GRID_FILES } from '../../core/exports/grid-files';
import { act } from '../../core/routes/act';
import { sendGrids } from '../../core/routes/send-grids';
import { markDue, requireRules } from '../../core/storage/funds';
import { readBothMonths } from '../months/storage/stored-months';
import { checkFees, endingWithin } from './rules/check-fees';
import { feeGrid } from './rules/grid';
import { acceptancesOf, acceptFeeProblems } from './storage/acceptances';

export function addRoutes(app: App, reconciler: Reconciler): void {
  const config = { roles: READERS };
  const ofFund = { tags: ['fees and statements'], params: FundParams };
  const path = '/v1/funds/:fund/fees';
  const filters = { period: Type.Optional(PeriodId) };

  async function feesOf(db: Db, fund: string, period?: string): Promise<FeeCheck> {
    const rules = await requireRules(db, fund);
    const months = await readBothMonths(db, reconciler.live, fund);
    const lines = checkFees(months, rules, await acceptancesOf(db, fund));
    const wanted = period && periodNamed(period);
    return {
      watched: rules.terms.latest.feePayments !== undefined,
      items: wanted ? endingWithin(lines, wanted) : lines,
    };
  }
  const read = (fund: string, period?: string) => feesOf(reconciler.store, fund, period);

  const list = {
    summary: "Each fee of each period: both books' amounts, the day to pay, and what was paid",
    ...ofFund,
    querystring: Type.Object(filters),
    response: { 200: FeeCheck },
  };
  app.get(path, { config, schema: list }, ({ params, query }) => read(params.fund, query.period));

  // The table is too wide for a printed page.
  for (const [extension, { type }] of [...GRID_FILES].filter(([kind]) => kind !== 'html')) {
    const querystring = Type.Object({ ...filters, language: Type.Optional(oneOf(['en', 'zh'])) });
    const schema = { summary: `The fees as ${extension}`, ...ofFund, querystring, produces: [type] };
    app.get(`${path}.${extension}`, { config, schema }, async ({ params: { fund }, query }, reply) => {
      const { period, language = 'en' } = query;
      const grid = feeGrid((await read(fund, period)).items, language);
      return sendGrids(reply, `${fund}${period ? `-${period}` : ''}-fees`, extension, [grid], language);
    });
  }

  const accept = {
    summary: "Accept a fee's problems as they stand, which ends their alert",
    ...ofFund,
    body: closed({ digest: Digest, reason: Note }),
    response: { 200: FeeCheck },
  };
  app.post(`${path}/acceptances`, { config: { roles: OPERATORS }, schema: accept }, (request) =>
    act(reconciler, request, request.params.fund, async (tx) => {
      const { digest, reason } = request.body;
      await acceptFeeProblems(tx, (await feesOf(tx, tx.fund)).items, digest, reason);
      await markDue(tx);
      return feesOf(tx, tx.fund);
    }),
  );
}
