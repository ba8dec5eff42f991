import { operatorOf } from '../../../contracts/access';
import { otherSide, SIDES, type Side } from '../../../contracts/primitives';
import { common } from '../../../shared/service/service';
import { getSetting, loadRules } from '../../../shared/service/settings';
import type { Work } from '../reconciler';

/** The side that is not the asker's. An administrator is of neither. */
export async function approverFor(work: Work, ofAnAdministrator: Side): Promise<Side> {
  const { role } = (await getSetting(common(work), 'user', work.actor)) ?? {};
  const own = SIDES.find((side) => role === operatorOf(side));
  return own ? otherSide(own) : ofAnAdministrator;
}

/**
 * For a change that frees a side: the side that must agree, if the terms ask for that. The newest terms decide, also
 * about an earlier day, since turning the setting off needs both sides itself.
 */
export async function toFree(work: Work, freed: Side): Promise<Side | undefined> {
  return (await loadRules(common(work), work.fund))?.terms.latest.crossApproval ? otherSide(freed) : undefined;
}
