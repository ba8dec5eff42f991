import { conflict } from '../../../../shared/base/domain-error';
import type { ChangeKind } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import type { Suspension } from '../storage/bodies';
import { BODIES } from '../storage/bodies';
import { fundRow, suspensionsOf } from '../storage/funds';

/** Suspending and resuming both rewrite the fund's list of suspensions. */
function suspension(change: (list: Suspension[], from: string) => Suspension[]): ChangeKind<{ from: string }> {
  const changed = async (tx: FundTransaction, from: string) => change(suspensionsOf(await fundRow(tx, tx.fund)), from);
  return {
    check: async (tx, { from }) => ({ subject: from, basis: JSON.stringify(await changed(tx, from)) }),
    async apply(tx, { from }) {
      const suspensions = BODIES.funds.suspensions.write(await changed(tx, from));
      await tx.db.updateTable('funds').set({ suspensions }).where('fund', '=', tx.fund).execute();
    },
  };
}

export function suspendedFrom(list: Suspension[], from: string): Suspension[] {
  const open = list.find(({ until }) => !until);
  if (open) throw conflict('wrong-state', `valuation is suspended already, since ${open.from}`);
  return [...list, { from }];
}

export function resumedFrom(list: Suspension[], from: string): Suspension[] {
  if (list.every(({ until }) => until)) throw conflict('wrong-state', 'valuation is not suspended');
  return list.map((item) => ({ until: from, ...item }));
}

export const suspend = suspension(suspendedFrom);
export const resume = suspension(resumedFrom);
