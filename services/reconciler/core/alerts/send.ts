import type { AlertDelivery } from '../../../../contracts/api/alerts';
import type { Channel } from '../../../../contracts/api/channels';
import { instant } from '../../../../shared/base/zone';
import { deliver, pacing } from '../channels/deliver';
import type { Reconciler } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { BODIES } from '../storage/bodies';
import { noticeFor } from './notice';

const FIRST_RETRY_MS = 5000;
const LONGEST_RETRY_MS = 15 * 60_000;
/** With the back-off above, about a day. */
const MAX_ATTEMPTS = 100;

export const shownDelivery = (row: RowOf<'deliveries'>): AlertDelivery => ({
  id: row.id,
  channel: row.channel,
  status: row.status,
  attempts: row.attempts,
  attemptedAt: row.attempted_at === null ? undefined : instant(row.attempted_at),
  nextAttemptAt: row.due_at === null ? undefined : instant(row.due_at),
  error: row.error ?? undefined,
  notice: BODIES.deliveries.notice.read(row.notice),
});

/** Makes one attempt on one channel. Each channel has a job of its own, so one that is down holds up no other. */
export async function sendNext(reconciler: Reconciler, channel: Channel): Promise<boolean> {
  const { store, now } = reconciler;
  const ofChannel = () => store.db.selectFrom('deliveries').where('channel', '=', channel.name);
  // An alert's notices go in order: a `firing` that came after its `resolved` would open the incident again.
  const next = () =>
    ofChannel()
      .selectAll()
      .where('due_at', '<=', now())
      .where(({ not, exists, selectFrom }) =>
        not(
          exists(
            selectFrom('deliveries as earlier')
              .select('earlier.id')
              .whereRef('earlier.alert', '=', 'deliveries.alert')
              .whereRef('earlier.channel', '=', 'deliveries.channel')
              .whereRef('earlier.id', '<', 'deliveries.id')
              .where('earlier.status', '=', 'waiting'),
          ),
        ),
      )
      .orderBy('status', 'desc')
      .orderBy('due_at')
      .orderBy('id')
      .limit(1)
      .executeTakeFirst();
  if (!(await next())) return false;

  const sent = await store.exclusively(`channel:${channel.name}`, async () => {
    const last = await ofChannel()
      .select(({ fn }) => fn.max('attempted_at').as('at'))
      .executeTakeFirst();
    const row = now() >= (last?.at ?? 0) + pacing(channel).minIntervalMs ? await next() : undefined;
    if (row) await attempt(reconciler, channel, row);
    return row !== undefined;
  });
  return sent ?? false;
}

async function attempt(reconciler: Reconciler, channel: Channel, row: RowOf<'deliveries'>): Promise<void> {
  const { store, now, log, live, deliver: send = deliver } = reconciler;
  const queued = BODIES.deliveries.notice.read(row.notice);
  const notice = await noticeFor(reconciler, { funds: channel.funds ?? 'all' }, row.alert, queued);
  const result = await send(channel, notice, { deliveryId: `${notice.id}-${row.id}`, nowMs: now() });
  const nowMs = now();
  const attempts = row.attempts + 1;
  const { repeatEveryMs } = pacing(channel);
  const repeatAt = repeatEveryMs && notice.status === 'firing' ? nowMs + repeatEveryMs : null;
  const pauseMs = result.outcome === 'retry' ? (result.retryAfterMs ?? 0) : 0;

  let outcome: Pick<RowOf<'deliveries'>, 'status' | 'due_at'>;
  if (result.outcome === 'delivered' || row.status === 'delivered') outcome = { status: 'delivered', due_at: repeatAt };
  else if (result.outcome === 'rejected' || attempts >= MAX_ATTEMPTS) outcome = { status: 'failed', due_at: null };
  else
    outcome = {
      status: 'waiting',
      due_at: nowMs + Math.max(pauseMs, Math.min(FIRST_RETRY_MS * 2 ** row.attempts, LONGEST_RETRY_MS)),
    };
  const error = result.outcome === 'delivered' ? null : result.reason;
  if (error)
    log.warn({ channel: channel.name, delivery: row.id, attempts, reason: error }, 'an alert was not delivered');

  await store.transaction(async ({ db }) => {
    const deliveries = db.updateTable('deliveries').where('channel', '=', channel.name);
    await deliveries
      .set({ ...outcome, attempts, attempted_at: nowMs, error })
      .where('id', '=', row.id)
      .execute();
    // Only an alert's newest notice is repeated, and a service that asks for a pause gets it for all of them.
    await deliveries
      .set({ due_at: null })
      .where('alert', '=', row.alert)
      .where('id', '<', row.id)
      .where('due_at', 'is not', null)
      .execute();
    if (pauseMs > 0)
      await deliveries
        .set({ due_at: nowMs + pauseMs })
        .where('due_at', '<', nowMs + pauseMs)
        .execute();
  });
  if (row.status !== 'delivered') live.publish({ kind: 'alerts' });
}
