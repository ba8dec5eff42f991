import { OPERATORS, READERS } from '../../../../contracts/api/access';
import { DayParams, listOf } from '../../../../contracts/api/api';
import { RepeatingDay, RepeatsAcceptance, RepeatsStanding } from '../../../../contracts/reports/repeats';
import type { App } from '../../../../shared/platform/http/app';
import { callersFunds } from '../../../../shared/platform/http/guard';
import type { Reconciler } from '../context/reconciler';
import { acceptanceOf, acceptRepeats, REPEATS_PREFIX } from '../repeats/acceptances';
import { requireRules } from '../storage/funds';
import { currentReport } from '../storage/reports';
import { act } from './act';

export function addRepeatRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const tags = ['funds and days'];
  const config = { roles: READERS };

  const list = {
    summary: 'The days that alert because records may be booked twice',
    tags,
    response: { 200: listOf(RepeatingDay) },
  };
  app.get('/v1/repeats', { config, schema: list }, async (request) => {
    const open = store.db.selectFrom('conditions').where('subject', 'like', `${REPEATS_PREFIX}%`);
    const readable = open.select(['fund', 'subject']).where(callersFunds(store, request));
    const rows = await readable.orderBy('fund').orderBy('subject').execute();
    return { items: rows.map(({ fund, subject }) => ({ fund, date: subject.slice(REPEATS_PREFIX.length) })) };
  });

  const path = '/v1/funds/:fund/days/:date/repeats';
  const ofDay = { tags, params: DayParams, response: { 200: RepeatsStanding } };
  const read = { summary: "Whether someone has accepted the day's signs of repeated records", ...ofDay };
  app.get(path, { config, schema: read }, async ({ params: { fund, date } }) => {
    await requireRules(store, fund);
    const current = await currentReport(store, fund, date);
    return { accepted: current && (await acceptanceOf(store, current.report)) };
  });

  const accept = {
    summary: 'Accept that the records which a report doubts are separate ones, which ends their alert',
    ...ofDay,
    body: RepeatsAcceptance,
  };
  app.post(`${path}/acceptances`, { config: { roles: OPERATORS }, schema: accept }, (request) =>
    act(reconciler, request, request.params.fund, (tx) => acceptRepeats(tx, request.params.date, request.body)),
  );
}
