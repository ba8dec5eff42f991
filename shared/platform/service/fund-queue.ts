import { sql } from 'kysely';
import { Histogram } from 'prom-client';
import { messageOf } from '../../base/input-error';
import { eventLoss } from '../bus/losses';
import type { Environment, ServiceName } from '../runtime/environment';
import { metric } from '../runtime/metrics';
import { ALL_FUNDS, fundLock, lockFunds } from '../store/fund-locks';
import { commonTables } from '../store/retype';
import type { Store, Tx } from '../store/store';

/** The columns of a service's `funds` table that make it a queue. A fund is due from `due_at`, if that is set. */
export interface QueueColumns {
  fund: string;
  due_at: number | null;
  faults: number;
}

interface FundWork<DB> {
  /** Does one day's work for a fund whose lock is held. It returns when the fund is next due, or null. */
  step(tx: Tx<DB>, fund: string): Promise<number | null>;
  onFault(tx: Tx<DB>, fund: string, reason: string): Promise<void>;
}

/**
 * A job that takes one step for the fund that has waited longest. After each day a fund goes to the back of the queue,
 * and one that fails is set aside for a while, so that none holds up the others. While a book has lost events, no fund
 * takes a step.
 */
export function fundJob<DB>(service: ServiceName, store: Store<DB>, env: Environment, work: FundWork<DB>) {
  const seconds = metric(env.metrics, Histogram, {
    name: 'twinbook_close_seconds',
    help: 'Time for one step on one fund: closing or reconciling a day, or finding that it must wait.',
    labelNames: ['service'],
    buckets: [0.005, 0.02, 0.1, 0.5, 2, 10, 60],
  }).labels(service);
  const faultsOf = async (tx: Tx<DB>, fund: string) => {
    const query = sql<QueueColumns>`select faults from funds where fund = ${fund} and due_at <= ${env.now()}`;
    return (await query.execute(tx.db)).rows[0]?.faults;
  };

  const attempt = (fund: string) =>
    store.transaction(async (tx) => {
      await tx.lock([ALL_FUNDS], 'shared');
      // Another instance may hold the fund, or may have finished with it since the queue was read.
      if (!(await tx.tryLock(fundLock(fund))) || (await faultsOf(tx, fund)) === undefined) return false;
      tx.afterCommit(seconds.startTimer());
      const loss = await eventLoss(commonTables(tx));
      if (loss) await work.onFault(tx, fund, loss);
      const dueAt = loss ? null : await work.step(tx, fund);
      await sql`update funds set due_at = ${dueAt}, faults = 0 where fund = ${fund}`.execute(tx.db);
      return true;
    });

  const setAside = (fund: string, error: unknown) =>
    store.transaction(async (tx) => {
      env.log.error({ err: error, service, fund }, 'a fund is set aside after a fault, and will be tried again');
      await lockFunds(tx, [fund]);
      const faults = (await faultsOf(tx, fund)) ?? 0;
      // A first failure is not reported, since it is most often the database restarting.
      if (faults > 0) await work.onFault(tx, fund, `the ${service} cannot go on: ${messageOf(error)}`);
      const retryAt = env.now() + (faults === 0 ? 0 : Math.min(1000 * 2 ** faults, 60_000));
      await sql`update funds set due_at = ${retryAt}, faults = ${faults + 1} where fund = ${fund}`.execute(tx.db);
      return true;
    });

  return async (): Promise<boolean> => {
    const due = sql<QueueColumns>`select fund from funds where due_at <= ${env.now()} order by due_at limit 16`;
    for (const { fund } of (await due.execute(store.db)).rows) {
      if (await attempt(fund).catch((error) => setAside(fund, error))) return true;
    }
    return false;
  };
}
