import { SIDES } from '../../contracts/primitives';
import { daysTopic, eventsTopic, type Topic } from '../../contracts/topics/messages';
import { fundJob } from '../../shared/platform/service/fund-queue';
import { RefusedLog } from '../../shared/platform/service/refused';
import {
  type Core,
  common,
  type Environment,
  type Handler,
  own,
  ownStore,
  watching,
} from '../../shared/platform/service/service';
import type { CommonTables } from '../../shared/platform/store/common-tables';
import type { Store } from '../../shared/platform/store/store';
import { raiseAlerts } from './core/alerts/raise';
import { sendNext } from './core/alerts/send';
import { receiveFromBook } from './core/books/receive';
import { type AlertOptions, fundTransaction, type Reconciler } from './core/context/reconciler';
import { stopFund } from './core/publishing/fund-conditions';
import { INSTRUCTIONS_TOPIC, receiveInstructions } from './duties/instructions/topic';
import { passOnChanges } from './duties/limits/family';
import { followFund } from './pipeline/follow-fund';

export const reconcilerOf = (alerting: AlertOptions, store: Store<CommonTables>, env: Environment): Reconciler => ({
  ...env,
  ...alerting,
  store: ownStore(store),
  refused: new RefusedLog('reconciler', env),
});

export function reconcilerCore(reconciler: Reconciler): Core {
  const follow = fundJob('reconciler', reconciler.store, reconciler, {
    step: (tx, fund) => followFund(fundTransaction(tx, reconciler, fund)),
    onFault: (tx, fund, reason) => stopFund(fundTransaction(tx, reconciler, fund), reason),
  });
  return {
    name: 'reconciler',
    store: common(reconciler.store),
    consumes: new Map([
      ...SIDES.map((side): [Topic, Handler] => [
        daysTopic(side),
        (tx, messages) => receiveFromBook(own(tx), reconciler, side, messages),
      ]),
      [INSTRUCTIONS_TOPIC, (tx, messages) => receiveInstructions(own(tx), reconciler, messages)],
    ]),
    produces: ['settings', ...SIDES.map(eventsTopic), 'breaks', 'navs', 'dead-letters', 'instruction-status'],
    jobs: {
      follow: watching('funds', follow),
      families: watching('limit_wakes', () => passOnChanges(reconciler)),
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
