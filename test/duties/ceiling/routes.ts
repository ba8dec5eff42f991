import { READERS } from '../../../contracts/api/access';
import { FundParams } from '../../../contracts/api/api';
import { daysOverCeiling } from './tables';

export function addRoutes(app, { store }) {
  const schema = { summary: 'The days over the ceiling', params: FundParams };
  app.get('/v1/funds/:fund/ceiling', { config: { roles: READERS }, schema }, async ({ params }) => ({
    items: await daysOverCeiling(store, params.fund).execute(),
  }));
}
