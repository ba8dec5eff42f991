import { Type } from '@sinclair/typebox';
import { feedOf, OPERATORS, READERS } from '../../../../../contracts/api/access';
import { DayParams, FundParams, pageOf, pageQuery } from '../../../../../contracts/api/api';
import {
  REGISTER_LIMITS,
  RegisterCall,
  RegisterDay,
  RegisterOptions,
  Snapshot,
} from '../../../../../contracts/duties/register';
import { SIDES } from '../../../../../contracts/primitives';
import { type App, bytesOf, withRawBodies } from '../../../../../shared/platform/http/app';
import { cursorOf, fetchSize, page } from '../../../../../shared/platform/http/paging';
import type { Db, Reconciler } from '../../../core/context/reconciler';
import { act } from '../../../core/routes/act';
import type { DayKey } from '../../../core/routes/day-routes';
import { requireRules } from '../../../core/storage/funds';
import { expectedRegister, receiveRegister } from '../actions/receive';
import { callForRegister } from '../actions/require';
import { registerDate } from '../rules/occasions';
import { registerDays, requireRegisterDay, shownDay } from '../storage/register-days';
import { shownSnapshot, snapshotsOf } from '../storage/snapshots';
import { packRegisterOffThread } from '../storage/worker';

export const REGISTER_PATH = '/v1/funds/:fund/registers/:date';

/** A route's fund and date, with the fund's rules. A date that is no trading day becomes the trading day before. */
export async function registerKey(db: Db, { fund, date }: DayKey) {
  const rules = await requireRules(db, fund);
  return { fund, rules, date: registerDate(rules.calendar, date) };
}

/** None of these routes names a holder. */
export function addRegisterRoutes(app: App, reconciler: Reconciler): void {
  const { store, now } = reconciler;
  const tags = ['holders'];
  const config = { roles: READERS };
  const ofDay = { tags, params: DayParams, response: { 200: RegisterDay } };

  const list = {
    summary: 'The days for which a holder register is required or kept, newest first',
    tags,
    params: FundParams,
    querystring: pageQuery({}),
    response: { 200: pageOf(RegisterDay) },
  };
  app.get('/v1/funds/:fund/registers', { config, schema: list }, async ({ params: { fund }, query }) => {
    const rules = await requireRules(store, fund);
    const earlier = registerDays(store, fund).where('date', '<', cursorOf(query, ['9999'])[0]);
    const rows = await earlier.orderBy('date', 'desc').limit(fetchSize(query)).execute();
    const days = await Promise.all(rows.map((row) => shownDay(store, row, rules, now())));
    return page(
      query,
      days,
      ({ date }) => [date],
      (day) => day,
    );
  });

  const one = {
    ...ofDay,
    summary: "Where a day's register stands, with every version of it",
    response: { 200: Type.Object({ ...RegisterDay.properties, versions: Type.Array(Snapshot) }) },
  };
  app.get(REGISTER_PATH, { config, schema: one }, async ({ params }) => {
    const { fund, date, rules } = await registerKey(store, params);
    const row = await requireRegisterDay(store, fund, date);
    const versions = await snapshotsOf(store, fund, date).orderBy('version').execute();
    return { ...(await shownDay(store, row, rules, now())), versions: versions.map((v) => shownSnapshot(v, rules)) };
  });

  const call = { ...ofDay, summary: 'Require the register of a date', body: RegisterCall };
  app.post(`${REGISTER_PATH}/calls`, { config: { roles: OPERATORS }, schema: call }, (request) =>
    act(reconciler, request, request.params.fund, async (tx) => {
      const { date, rules } = await registerKey(tx, request.params);
      return callForRegister(tx, rules, date, request.body.occasion);
    }),
  );

  withRawBodies(app, '*', (scope) => {
    const schema = {
      ...ofDay,
      summary: 'Send the whole register of a date',
      description: 'The body is JSON, CSV or a workbook. It becomes the latest version, and earlier ones are kept.',
      consumes: ['application/octet-stream'],
      querystring: RegisterOptions,
    };
    const senders = { roles: [...OPERATORS, ...SIDES.map(feedOf)] };
    scope.post(REGISTER_PATH, { config: senders, bodyLimit: REGISTER_LIMITS.bytes, schema }, async (request) => {
      const { fund, date, rules } = await registerKey(store, request.params);
      const packed = await packRegisterOffThread(bytesOf(request), expectedRegister(date, request.query, rules, now()));
      return act(reconciler, request, fund, async (tx) =>
        receiveRegister(tx, await requireRules(tx, fund), date, packed),
      );
    });
  });
}
