import type { Rules } from '../../../../../shared/accounting/terms/rules';

/** Whether a limit's figures may count other funds. A limit that is no longer in the terms is assumed to. */
export function countsOtherFunds(rules: Rules | undefined, id: string): boolean {
  const versions = rules?.terms.versions.flatMap(({ limits = [] }) => limits.filter((limit) => limit.id === id)) ?? [];
  return versions.length === 0 || versions.some((limit) => limit.shape === 'issue' && limit.across !== 'fund');
}
