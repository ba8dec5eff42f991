import type { Break, ClassReport, DayReport } from '../../../../contracts/reports/report';
import type { Terms } from '../../../../contracts/terms/terms';
import { abs, decimal, ONE } from '../../../../shared/accounting/decimal/decimal';
import { unitNavDiffers } from '../../engine/day/2-balances/nav-grades';
import { tolerates } from '../../engine/matching/tolerance';

/**
 * Whether the unit NAVs differ only because what the tolerances absorb lies across a point of rounding (尾差). However
 * wide a tolerance is, the net assets must be less than half of the last decimal apart for each unit.
 */
export function isTail(report: DayReport, { tolerances, navDecimals }: Terms): boolean {
  const { breaks, classes, tolerated, bridge } = report;
  if (!tolerances || !classes.some(unitNavDiffers) || breaks.some(({ area }) => area !== 'nav')) return false;
  const lastPlace = 10n ** BigInt(navDecimals);
  const absorbed = new Set(tolerated.map(({ id }) => id));
  const isAbsorbed = ({ causedBy }: Break) =>
    decimal(bridge.unexplained) === 0n && causedBy.length > 0 && causedBy.every((id) => absorbed.has(id));

  const isRounding = ({ class: id, level, manager, custodian }: ClassReport) => {
    const [ours, theirs, units] = [decimal(manager.netAssets), decimal(custodian.netAssets), decimal(manager.units)];
    const open = breaks.find(({ key }) => key === id);
    return (
      level === 'error' &&
      units === decimal(custodian.units) &&
      abs(decimal(manager.unitNav) - decimal(custodian.unitNav)) * lastPlace === ONE &&
      2n * abs(ours - theirs) * lastPlace < units &&
      (tolerances.nav ? tolerates(tolerances.nav, ours, theirs) : open !== undefined && isAbsorbed(open))
    );
  };
  const open = new Set(breaks.map(({ key }) => key));
  return classes.filter((item) => open.has(item.class) || unitNavDiffers(item)).every(isRounding);
}
