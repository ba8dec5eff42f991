import { operatorOf } from '../../../../contracts/api/access';
import { otherSide, SIDES, type Side } from '../../../../contracts/primitives';
import { loadRules } from '../../../../shared/book/stored/rules';
import { getSetting } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { FundTransaction } from '../context/reconciler';

/** The side that is not the asker's. An administrator is of neither. */
export async function approverFor(tx: FundTransaction, ofAnAdministrator: Side): Promise<Side> {
  const { role } = (await getSetting(commonTables(tx), 'user', tx.actor)) ?? {};
  const own = SIDES.find((side) => role === operatorOf(side));
  return own ? otherSide(own) : ofAnAdministrator;
}

/**
 * For a change that relieves one side of a duty or a loss: the side that must agree, if the terms ask for that. The newest terms decide, also
 * about an earlier day, since turning the setting off needs both sides itself.
 */
export async function sideThatMustApprove(tx: FundTransaction, freed: Side): Promise<Side | undefined> {
  return (await loadRules(commonTables(tx), tx.fund))?.terms.latest.crossApproval ? otherSide(freed) : undefined;
}
