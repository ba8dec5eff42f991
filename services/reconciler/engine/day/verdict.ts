import type { Break, Bridge, ClassReport, DayReport } from '../../../../contracts/reports/report';
import { explainBreak } from '../../../../contracts/wording/breaks';
import { type Decimal, money, sum } from '../../../../shared/accounting/decimal/decimal';
import type { Finding } from './finding';
import { unitNavDiffers } from './nav';

/**
 * The ids that are absorbed: each finding within its own tolerance, or wholly caused by absorbed ones.
 * Causes come before their consequences in `findings`. `earlier` speaks for causes that have since closed.
 */
export function toleratedIds(findings: readonly Finding[], earlier: readonly string[]): Set<string> {
  const tolerated = new Set(earlier);
  for (const { id, causedBy, withinTolerance, material } of findings) {
    const inherited = causedBy.length > 0 && causedBy.every((cause) => tolerated.has(cause));
    if (!material && (withinTolerance || inherited)) tolerated.add(id);
    else tolerated.delete(id);
  }
  return tolerated;
}

export function breakOf(finding: Finding): Break {
  const { id, area, key, firstSeen, managerRefs, custodianRefs, causedBy, differences, suggested, records } = finding;
  const summary = finding.summary ?? explainBreak(finding, 'en');
  return { id, area, key, firstSeen, managerRefs, custodianRefs, causedBy, summary, differences, suggested, records };
}

export function bridgeOf(
  findings: readonly Finding[],
  tolerated: ReadonlySet<string>,
  difference: Decimal,
  feeAccruals: Decimal,
): Bridge {
  const roots = findings.flatMap(({ id, causedBy, effect }) =>
    causedBy.length === 0 && effect !== undefined ? { id, effect } : [],
  );
  return {
    difference: money(difference),
    lines: roots.map(({ id, effect }) => ({
      break: id,
      amount: money(effect),
      tolerated: tolerated.has(id) || undefined,
    })),
    feeAccruals: money(feeAccruals),
    unexplained: money(difference - sum(roots, ({ effect }) => effect) - feeAccruals),
  };
}

/** The outcome once the deadline has passed. */
export function outcomeOf(classes: readonly ClassReport[], breaks: readonly Break[]): DayReport['outcome'] {
  if (classes.some(unitNavDiffers)) return 'manager-prevailed';
  return breaks.length > 0 ? 'breaks-open' : 'agreed';
}
