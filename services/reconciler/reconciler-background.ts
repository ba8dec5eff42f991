import { SIDES } from '../../contracts/primitives';
import { daysTopic, eventsTopic, type Topic } from '../../contracts/topics/messages';
import type { Handler } from '../../shared/platform/bus/endpoint';
import { RefusedLog } from '../../shared/platform/bus/refused';
import type { Environment } from '../../shared/platform/runtime/environment';
import { watching } from '../../shared/platform/runtime/job';
import { fundJob } from '../../shared/platform/service/fund-queue';
import type { Background } from '../../shared/platform/service/service';
import type { CommonTables } from '../../shared/platform/store/common-tables';
import { commonTables, serviceStore, serviceTables } from '../../shared/platform/store/retype';
import type { Store } from '../../shared/platform/store/store';
import { raiseAlerts } from './core/alerts/raise';
import { sendNext } from './core/alerts/send';
import { receiveFromBook } from './core/books/receive';
import type { Duty } from './core/context/duty';
import { fundTransaction, type Reconciler, type ReconcilerOptions } from './core/context/reconciler';
import { stopFund } from './core/fund-status/fund-conditions';
import { inboxJobs } from './inbox-jobs';
import { followFund } from './pipeline/follow-fund';

export const reconcilerOf = (
  duties: readonly Duty[],
  store: Store<CommonTables>,
  env: Environment,
  { channels, publicUrl, deliver, inbox }: ReconcilerOptions,
): Reconciler => ({
  ...env,
  channels,
  publicUrl,
  deliver,
  inbox,
  store: serviceStore(store),
  refused: new RefusedLog('reconciler', env),
  duties,
});

export function reconcilerBackground(reconciler: Reconciler): Background {
  const follow = fundJob('reconciler', reconciler.store, reconciler, {
    step: (tx, fund) => followFund(fundTransaction(tx, reconciler, fund)),
    onFault: (tx, fund, reason) => stopFund(fundTransaction(tx, reconciler, fund), reason),
  });
  const feeds = reconciler.duties.flatMap(({ feed }) => feed ?? []);
  return {
    name: 'reconciler',
    store: commonTables(reconciler.store),
    consumes: new Map([
      ...SIDES.map((side): [Topic, Handler] => [
        daysTopic(side),
        (tx, messages) => receiveFromBook(serviceTables(tx), reconciler, side, messages),
      ]),
      ...feeds.map(({ topic, receive }): [Topic, Handler] => [
        topic,
        (tx, messages) => receive(serviceTables(tx), reconciler, messages),
      ]),
    ]),
    produces: [
      'settings',
      ...SIDES.map(eventsTopic),
      'breaks',
      'navs',
      'dead-letters',
      ...feeds.map(({ answersOn }) => answersOn),
    ],
    jobs: {
      follow: watching('funds', follow),
      ...Object.fromEntries(reconciler.duties.flatMap((duty) => Object.entries(duty.jobs?.(reconciler) ?? {}))),
      ...inboxJobs(reconciler),
      alerts: watching('condition_changes', () => raiseAlerts(reconciler)),
      ...Object.fromEntries(
        reconciler.channels.map((channel) => [
          `channel ${channel.name}`,
          watching('deliveries', () => sendNext(reconciler, channel)),
        ]),
      ),
    },
    tasks: {},
  };
}
