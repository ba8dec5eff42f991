import type { Tx } from './store';

/** Work on one fund holds this lock in shared mode. Work that concerns all funds at once holds it exclusively. */
export const ALL_FUNDS = 'all-funds';
export const fundLock = (fund: string): string => `fund:${fund}`;

export async function lockFunds<DB>(tx: Tx<DB>, funds: readonly string[]): Promise<void> {
  await tx.lock([ALL_FUNDS], 'shared');
  await tx.lock(funds.map(fundLock));
}
