import { Type } from '@sinclair/typebox';
import { ADMINISTRATORS, mayUseFund, READERS } from '../../../../contracts/api/access';
import { AlertDelivery, AlertNotice, ChannelSummary, DeliveryStatus } from '../../../../contracts/api/alerts';
import { listOf, pageOf, pageQuery, Serial } from '../../../../contracts/api/api';
import { Name } from '../../../../contracts/primitives';
import { conflict, found } from '../../../../shared/base/domain-error';
import { quoted } from '../../../../shared/base/input-error';
import type { App } from '../../../../shared/platform/http/app';
import { callerOf, callersFunds } from '../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page } from '../../../../shared/platform/http/paging';
import { noticeFor, noticeOf, testNotices } from '../alerts/notice';
import { queueNotice } from '../alerts/raise';
import { shownDelivery } from '../alerts/send';
import type { Reconciler } from '../context/reconciler';
import { NO_FUND } from '../schema/tables';
import { BODIES } from '../storage/bodies';
import { act } from './act';

/** The `alert` of a test's deliveries. Real alerts count from 1. */
const TEST_ALERT = 0;

export function addAlertRoutes(app: App, reconciler: Reconciler): void {
  const { store, channels } = reconciler;
  const tags = ['alerts'];
  const config = { roles: ADMINISTRATORS, allFunds: true };

  const filters = pageQuery({ fund: Type.Optional(Name), status: Type.Optional(AlertNotice.properties.status) });
  const alerts = {
    summary: 'Alerts, newest first',
    tags,
    querystring: filters,
    response: { 200: pageOf(AlertNotice) },
  };
  app.get('/v1/alerts', { config: { roles: READERS }, schema: alerts }, async (request) => {
    const { fund, status } = request.query;
    const members = store.db
      .selectFrom('alert_funds')
      .select('alert')
      .where(callersFunds(store, request))
      .where((eb) => eb.and({ fund }));
    const rows = await store.db
      .selectFrom('alerts')
      .selectAll()
      .where('id', 'in', members)
      .where((eb) => eb.and({ status }))
      .where('id', '<', cursorOf(request.query, [Number.MAX_SAFE_INTEGER])[0])
      .orderBy('id', 'desc')
      .limit(fetchSize(request.query))
      .execute();
    const caller = callerOf(request);
    const shown = [];
    for (const row of rows) {
      const conditions = BODIES.alerts.conditions.read(row.conditions).filter((each) => mayUseFund(caller, each.fund));
      const notice = noticeOf(row, conditions, reconciler.publicUrl());
      shown.push({ id: row.id, notice: await noticeFor(reconciler, caller, row.id, notice) });
    }
    return page(
      request.query,
      shown,
      ({ id }) => [id],
      ({ notice }) => notice,
    );
  });

  const querystring = pageQuery({ channel: Type.Optional(Name), status: Type.Optional(DeliveryStatus) });
  const deliveries = {
    summary: 'Deliveries of alerts, newest first',
    tags,
    querystring,
    response: { 200: pageOf(AlertDelivery) },
  };
  app.get('/v1/alert-deliveries', { config, schema: deliveries }, async ({ query }) => {
    const rows = await store.db
      .selectFrom('deliveries')
      .selectAll()
      .where((eb) => eb.and({ channel: query.channel, status: query.status }))
      .where('id', '<', cursorOf(query, [Number.MAX_SAFE_INTEGER])[0])
      .orderBy('id', 'desc')
      .limit(fetchSize(query))
      .execute();
    return page(query, rows, ({ id }) => [id], shownDelivery);
  });

  const retry = {
    summary: 'Try a failed delivery again',
    tags,
    params: Type.Object({ id: Serial }),
    response: { 200: AlertDelivery },
  };
  app.post('/v1/alert-deliveries/:id/retry', { config, schema: retry }, (request) =>
    act(reconciler, request, NO_FUND, async ({ db, nowMs }) => {
      const { id } = request.params;
      const all = db.selectFrom('deliveries').selectAll();
      const { alert, channel, status } = found(
        await all.where('id', '=', id).executeTakeFirst(),
        `there is no delivery ${id}`,
      );
      const later = await all
        .where((eb) => eb.and({ alert, channel }))
        .where('id', '>', id)
        .executeTakeFirst();
      if (status !== 'failed' || later)
        throw conflict('wrong-state', "only an alert's newest notice can be tried again, once it has failed");
      const again = db
        .updateTable('deliveries')
        .set({ status: 'waiting', attempts: 0, due_at: nowMs })
        .where('id', '=', id);
      return shownDelivery(await again.returningAll().executeTakeFirstOrThrow());
    }),
  );

  const list = {
    summary: 'The channels, without their addresses and secrets',
    tags,
    response: { 200: listOf(ChannelSummary) },
  };
  app.get('/v1/alert-channels', { config, schema: list }, async () => ({
    items: channels.map(({ name, kind, funds, minSeverity }) => ({ name, kind, funds, minSeverity })),
  }));

  const test = {
    summary: 'Send a test alert and its resolution',
    tags,
    params: Type.Object({ name: Name }),
    response: { 200: listOf(AlertDelivery) },
  };
  app.post('/v1/alert-channels/:name/test', { config, schema: test }, (request) =>
    act(reconciler, request, NO_FUND, async (tx) => {
      const { name } = found(
        channels.find((each) => each.name === request.params.name),
        `there is no channel ${quoted(request.params.name)}`,
      );
      const items: AlertDelivery[] = [];
      for (const notice of testNotices(tx.nowMs, reconciler.publicUrl())) {
        items.push(shownDelivery(await queueNotice(tx, TEST_ALERT, name, notice, tx.nowMs)));
      }
      return { items };
    }),
  );
}
