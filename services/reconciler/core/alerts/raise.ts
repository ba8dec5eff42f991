import { type AlertNotice, SEVERITIES } from '../../../../contracts/api/alerts';
import type { Channel } from '../../../../contracts/api/channels';
import { chunks } from '../../../../shared/base/collections';
import { instant } from '../../../../shared/base/zone';
import type { Tx } from '../../../../shared/platform/store/store';
import { wantsNotice } from '../channels/wants-notice';
import type { Reconciler } from '../context/reconciler';
import type { ReconcilerTables, RowOf } from '../schema/tables';
import type { Condition } from '../storage/bodies';
import { BODIES } from '../storage/bodies';
import { noticeOf } from './notice';

type AlertTx = Tx<ReconcilerTables>;

/** Turns changed conditions into alerts, and queues a notice for each channel that takes them. */
export async function raiseAlerts(reconciler: Reconciler): Promise<boolean> {
  const { store, now } = reconciler;
  const due = (db: AlertTx['db']) =>
    db.selectFrom('condition_changes').select('bundle').where('due_at', '<=', now()).orderBy('due_at');
  if (!(await due(store.db).limit(1).executeTakeFirst())) return false;
  return store.transaction(async (tx) => {
    if (!(await tx.tryLock('alerts'))) return false;
    for (const bundle of new Set((await due(tx.db).limit(100).execute()).map((change) => change.bundle))) {
      // Deleting before reading means that a change which commits in between is seen now, or is left for next time.
      await tx.db.deleteFrom('condition_changes').where('bundle', '=', bundle).execute();
      await reviewBundle(tx, reconciler, bundle);
    }
    tx.afterCommit(() => reconciler.live.publish({ kind: 'alerts' }));
    return true;
  });
}

async function reviewBundle(tx: AlertTx, reconciler: Reconciler, bundle: string): Promise<void> {
  const { db } = tx;
  const nowMs = reconciler.now();
  const rows = await db.selectFrom('conditions').select('body').where('bundle', '=', bundle).orderBy('fund').execute();
  const conditions = rows.map(({ body }) => BODIES.conditions.body.read(body));
  const firing = await db
    .selectFrom('alerts')
    .select('id')
    .where('bundle', '=', bundle)
    .where('status', '=', 'firing')
    .executeTakeFirst();
  if (!firing && conditions.length === 0) return;

  const state = {
    status: 'firing',
    conditions: BODIES.alerts.conditions.write(conditions),
    changed_at: nowMs,
  } as const;
  const change = conditions.length > 0 ? state : ({ status: 'resolved', changed_at: nowMs } as const);
  const alert = firing
    ? await db.updateTable('alerts').set(change).where('id', '=', firing.id).returningAll().executeTakeFirstOrThrow()
    : await db
        .insertInto('alerts')
        .values({ bundle, started_at: nowMs, ...state })
        .returningAll()
        .executeTakeFirstOrThrow();
  if (conditions.length > 0) await db.deleteFrom('alert_funds').where('alert', '=', alert.id).execute();
  for (const chunk of chunks(conditions, 1000)) {
    await db
      .insertInto('alert_funds')
      .values(chunk.map(({ fund }) => ({ alert: alert.id, fund })))
      .execute();
  }
  for (const channel of reconciler.channels) await notifyChannel(tx, reconciler, channel, alert, conditions);
}

/** A channel is sent a notice when an alert starts, gets worse, gains a reason or ends. One more fund joining it is no news. */
async function notifyChannel(
  tx: AlertTx,
  reconciler: Reconciler,
  channel: Channel,
  alert: RowOf<'alerts'>,
  all: Condition[],
) {
  const earlier = tx.db
    .selectFrom('deliveries')
    .select('notice')
    .where('alert', '=', alert.id)
    .where('channel', '=', channel.name);
  const last = await earlier.orderBy('id', 'desc').limit(1).executeTakeFirst();
  const lastSent = last && BODIES.deliveries.notice.read(last.notice);
  const conditions = all.filter(({ fund }) => !fund || !channel.funds || channel.funds.includes(fund));

  let notice: AlertNotice | undefined;
  if (conditions.length > 0) {
    const now = noticeOf(alert, conditions, reconciler.publicUrl());
    const worse = (than: AlertNotice) =>
      SEVERITIES.indexOf(now.severity) > SEVERITIES.indexOf(than.severity) ||
      now.reasons.some((reason) => !than.reasons.includes(reason));
    if (lastSent?.status === 'firing' ? worse(lastSent) : wantsNotice(channel, now)) notice = now;
  } else if (lastSent?.status === 'firing') {
    notice = { ...lastSent, status: 'resolved', changedAt: instant(alert.changed_at) };
  }
  if (notice) await queueNotice(tx, alert.id, channel.name, notice, alert.changed_at);
}

export async function queueNotice({ db }: AlertTx, alert: number, channel: string, notice: AlertNotice, nowMs: number) {
  const queued = {
    alert,
    channel,
    notice: BODIES.deliveries.notice.write(notice),
    status: 'waiting',
    attempts: 0,
    due_at: nowMs,
  } as const;
  return db.insertInto('deliveries').values(queued).returningAll().executeTakeFirstOrThrow();
}
