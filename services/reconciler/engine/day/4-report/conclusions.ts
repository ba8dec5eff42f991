import { SIDES } from '../../../../../contracts/primitives';
import type { Break, Bridge, ClassReport, DayReport } from '../../../../../contracts/reports/report';
import { type Overdue, PASSES } from '../../../../../contracts/reports/report';
import { explainBreak } from '../../../../../contracts/wording/breaks';
import { type Decimal, decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import { overdueAt } from '../../../../../shared/accounting/ledger/dues';
import type { AreaResult } from '../1-records/record-area';
import { unitNavDiffers } from '../2-balances/nav-grades';
import type { DayContext, Days } from '../context/day-context';
import type { Finding } from '../context/finding';

/**
 * The ids of the findings that a tolerance absorbs: those within their own tolerance, and those caused only by absorbed
 * ones. Causes come before their consequences in `findings`. `earlier` has the absorbed causes that have since closed.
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

const TABLE_FIELD_NAMES = ['name', 'cause', 'facts', 'remarks', 'entries', 'trend', 'expected', 'disputed'] as const;

export function breakOf(finding: Finding): Break {
  const { id, area, key, firstSeen, managerRefs, custodianRefs, causedBy, differences, suggested, records } = finding;
  const summary = finding.summary ?? explainBreak(finding, 'en');
  const item: Break = {
    id,
    area,
    key,
    firstSeen,
    managerRefs,
    custodianRefs,
    causedBy,
    summary,
    differences,
    suggested,
    records,
  };
  for (const field of TABLE_FIELD_NAMES) if (finding[field]) Object.assign(item, { [field]: finding[field] });
  return item;
}

/** Splits the difference in net assets into the effect of each root cause, the fees, and whatever is unexplained. */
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

/** The manager's net assets less the custodian's. */
export const netAssetsGap = ({ manager, custodian }: Days): Decimal =>
  decimal(manager.state.netAssets) - decimal(custodian.state.netAssets);

export const overdueIn = ({ days, date }: DayContext): Overdue[] =>
  SIDES.flatMap((book) => overdueAt(days[book].state.dues, date).map((due) => ({ book, ...due })));

/** How many matches each pass made in each area, and the matches that a person should look at. */
export const matchSummary = (
  results: readonly Pick<AreaResult<unknown>, 'area' | 'counts' | 'review'>[],
): Pick<DayReport, 'matched' | 'review'> => ({
  matched: results.flatMap(({ area, counts }) =>
    PASSES.map((pass) => ({ area, pass, count: counts.get(pass) ?? 0 })).filter(({ count }) => count > 0),
  ),
  review: results.flatMap(({ review }) => review),
});
