import { NEWEST_METHOD } from '../../../contracts/terms/methods';
import type { Terms } from '../../../contracts/terms/terms';

// A version that leaves one of these out keeps what the fund had. Otherwise sending old terms again, with a new fee,
// would quietly change the rules that the fund is kept by.

type Lasting = Pick<Terms, 'method' | 'crossApproval' | 'otherNames'>;

const OF_A_NEW_FUND: Lasting = { method: NEWEST_METHOD, crossApproval: true };

/** The terms, with any lasting setting that they leave out taken from `source`. */
export function withLastingSettings(terms: Terms, source: Lasting | undefined): Terms {
  const { method = source?.method, crossApproval = source?.crossApproval, otherNames = source?.otherNames } = terms;
  return {
    ...terms,
    ...(method !== undefined && { method }),
    ...(crossApproval !== undefined && { crossApproval }),
    ...(otherNames && { otherNames }),
  };
}

/**
 * A fund's versions once some are added, earliest first. A new fund's first version has the current defaults written
 * into it, so that a later release cannot change them.
 */
export function versionsWith(held: readonly Terms[], added: readonly Terms[]): Terms[] {
  const dateOf = (terms: Terms) => terms.effectiveFrom ?? '';
  const byDate = new Map(held.map((terms) => [dateOf(terms), terms]));
  for (const terms of added) byDate.set(dateOf(terms), withLastingSettings(terms, byDate.get(dateOf(terms))));
  const [first, ...later] = [...byDate.values()].sort((a, b) => (dateOf(a) < dateOf(b) ? -1 : 1));
  return first ? [withLastingSettings(first, held[0] ?? OF_A_NEW_FUND), ...later] : [];
}
