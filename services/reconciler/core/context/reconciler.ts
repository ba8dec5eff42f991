import type { Channel } from '../../../../contracts/api/channels';
import type { LiveUpdate } from '../../../../contracts/api/live';
import type { RefusedLog } from '../../../../shared/platform/bus/refused';
import type { Environment } from '../../../../shared/platform/runtime/environment';
import type { Reader, Store, Tx } from '../../../../shared/platform/store/store';
import type { deliver } from '../channels/deliver';
import type { ReconcilerTables } from '../schema/tables';
import type { Duty } from './duty';
import type { InboxSettings } from './inbox-settings';

export interface AlertOptions {
  channels: readonly Channel[];
  /** Where people reach this service, for the links in alerts. */
  publicUrl: () => string;
  /** Takes the place of the request to a channel's URL. */
  deliver?: typeof deliver;
}

export interface ReconcilerOptions extends AlertOptions {
  inbox?: InboxSettings;
}

export interface Reconciler extends Environment, ReconcilerOptions {
  store: Store<ReconcilerTables>;
  refused: RefusedLog;
  duties: readonly Duty[];
}

export type Db = Reader<ReconcilerTables>;

/** A transaction that holds one fund's lock, and who is acting in it. */
export interface FundTransaction extends Tx<ReconcilerTables> {
  fund: string;
  actor: string;
  nowMs: number;
  duties: readonly Duty[];
  /** Has open screens refresh, once the transaction has committed. */
  announce(kind: LiveUpdate['kind'], date?: string): void;
}

/** The actor of whatever the rules do by themselves. No user may have this name. */
export const SYSTEM = '(twinbook)';

export function fundTransaction(
  tx: Tx<ReconcilerTables>,
  { live, now, duties }: Pick<Reconciler, 'live' | 'now' | 'duties'>,
  fund: string,
  actor = SYSTEM,
): FundTransaction {
  const announced = new Set<string>();
  const announce: FundTransaction['announce'] = (kind, date) => {
    if (announced.has(`${kind} ${date}`)) return;
    announced.add(`${kind} ${date}`);
    tx.afterCommit(() => live.publish({ kind, fund: fund || undefined, date }));
  };
  return { ...tx, fund, actor, nowMs: now(), duties, announce };
}
