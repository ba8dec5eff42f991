import { Type } from '@sinclair/typebox';
import { operatorOf, READERS } from '../../../../contracts/api/access';
import { FundParams } from '../../../../contracts/api/api';
import { Distributions, ReviewRequest } from '../../../../contracts/duties/distributions';
import { BusinessDate, SIDES } from '../../../../contracts/primitives';
import { termsAt } from '../../../../shared/accounting/terms/rules';
import { found } from '../../../../shared/base/domain-error';
import type { App } from '../../../../shared/platform/http/app';
import type { Db, Reconciler } from '../../core/context/reconciler';
import { act } from '../../core/routes/act';
import { closedState, takeOnDate } from '../../core/storage/book-days';
import { booksOf, markDue, requireRules } from '../../core/storage/funds';
import { profitOf } from './checks';
import { withPayBy } from './pay-by';
import { distributionsOf, reviewDistribution } from './records';
import { closedPeriods } from './status';

async function readDistributions(db: Db, fund: string, wanted?: string): Promise<Distributions> {
  const [rules, books] = [await requireRules(db, fund), await booksOf(db, fund)];
  const date = wanted ?? SIDES.flatMap((side) => books[side].closed_through || []).sort()[0];
  const profit: Distributions['profit'] = [];
  for (const side of SIDES) {
    const day = date && (await closedState(db, fund, side, date));
    if (day) profit.push(...profitOf(side, day.state, termsAt(rules, day.state.date)));
  }
  if (wanted) found(profit[0], `neither book has closed ${wanted} of ${fund}`);
  const items = withPayBy(await distributionsOf(db, fund), rules);
  const takeOn = await takeOnDate(db, fund, 'custodian');
  const periods = takeOn === undefined ? undefined : closedPeriods(rules.terms.latest, items, takeOn);
  return { date, profit, items: items.reverse(), closedPeriods: periods };
}

export function addRoutes(app: App, reconciler: Reconciler): void {
  const path = '/v1/funds/:fund/distributions';
  const ofFund = { tags: ['distributions'], params: FundParams, response: { 200: Distributions } };

  const list = {
    summary: "Each class's distributable profit, and every plan and distribution with its check and review",
    querystring: Type.Object({ date: Type.Optional(BusinessDate) }),
  };
  app.get(path, { config: { roles: READERS }, schema: { ...ofFund, ...list } }, ({ params, query }) =>
    readDistributions(reconciler.store, params.fund, query.date),
  );

  const review = { summary: 'Sign a plan or a distribution off as the custodian, or dissent', body: ReviewRequest };
  const config = { roles: [operatorOf('custodian')] };
  app.post(`${path}/reviews`, { config, schema: { ...ofFund, ...review } }, (request) =>
    act(reconciler, request, request.params.fund, async (tx) => {
      await reviewDistribution(tx, await requireRules(tx, tx.fund), request.body);
      await markDue(tx);
      return readDistributions(tx, tx.fund);
    }),
  );
}
