import { daysTopic, eventsTopic, type Topic } from '../../contracts/messages';
import { SIDES } from '../../contracts/primitives';
import { fundJob } from '../../shared/service/fund-queue';
import { RefusedLog } from '../../shared/service/refused';
import {
  type Core,
  common,
  type Environment,
  type Handler,
  own,
  ownStore,
  watching,
} from '../../shared/service/service';
import type { CommonTables } from '../../shared/service/tables';
import type { Store } from '../../shared/store/store';
import { stopFund } from './alerts/fund-conditions';
import { raiseAlerts } from './alerts/raise';
import { sendNext } from './alerts/send';
import { followFund } from './following/follow-fund';
import { receiveFromBook } from './following/receive';
import { INSTRUCTIONS_TOPIC, receiveInstructions } from './instructions/topic';
import { passOnChanges } from './limits/family';
import { type AlertOptions, type Reconciler, workOn } from './reconciler';

export const reconcilerOf = (alerting: AlertOptions, store: Store<CommonTables>, env: Environment): Reconciler => ({
  ...env,
  ...alerting,
  store: ownStore(store),
  refused: new RefusedLog('reconciler', env),
});

export function reconcilerCore(reconciler: Reconciler): Core {
  const follow = fundJob('reconciler', reconciler.store, reconciler, {
    step: (tx, fund) => followFund(workOn(tx, reconciler, fund)),
    onFault: (tx, fund, reason) => stopFund(workOn(tx, reconciler, fund), reason),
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
