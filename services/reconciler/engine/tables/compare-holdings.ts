import type { HeldPosition, HoldingsStatement } from '../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { NotChecked } from '../../../../contracts/reports/report';
import { decimal, format, sum } from '../../../../shared/accounting/decimal/decimal';
import { groupBy, sortedUnion } from '../../../../shared/base/collections';
import { blankContext } from './blank-context';
import type { StatementComparison } from './comparison';
import { inOneUnit } from './face-amounts';

type Figure = 'quantity' | 'cost' | 'marketValue';

const totalOf = (rows: readonly HeldPosition[] = [], figure: Figure) => sum(rows, (row) => decimal(row[figure] ?? '0'));

export function compareHoldingsStatements(
  account: string,
  date: string,
  lists: BothSides<HoldingsStatement>,
): StatementComparison {
  const context = blankContext(account, date);
  // One file may know a security only by its ISIN, and the other by both that and its exchange's code.
  const all = SIDES.flatMap((side) => lists[side].positions);
  const codes = new Map(all.flatMap(({ isin, security }) => (isin && isin !== security ? [[isin, security]] : [])));
  const held = bothSides((side) => groupBy(lists[side].positions, ({ security }) => codes.get(security) ?? security));
  const stated = (figure: Figure) =>
    SIDES.every((side) => lists[side].positions.length === 0 || lists[side].positions.some((row) => row[figure]));
  const figures = (['quantity', 'cost', 'marketValue'] as const).filter(stated);
  const valued = figures.includes('marketValue');

  const findings = sortedUnion(held.manager.keys(), held.custodian.keys()).flatMap((security) => {
    const convert = inOneUnit(SIDES.flatMap((side) => held[side].get(security) ?? []));
    const rows = bothSides((side) => held[side].get(security)?.map(convert));
    if (SIDES.some((side) => lists[side].changesOnly && !rows[side])) return [];
    const values = figures.map((field) => ({
      field: field as string,
      ...bothSides((side): string | null => format(totalOf(rows[side], field), field === 'quantity' ? 0 : 2)),
    }));
    const { manager, custodian } = bothSides((side) => rows[side]?.[0]?.price);
    if (manager && custodian && decimal(manager) !== decimal(custodian))
      values.push({ field: 'close', manager, custodian });
    if (values.every((value) => value.manager === value.custodian)) return [];
    const effect = valued ? totalOf(rows.manager, 'marketValue') - totalOf(rows.custodian, 'marketValue') : 0n;
    return { ...context.balanceFinding('position', security, values, []), effect };
  });
  const unstated = [!figures.includes('cost') && 'cost', !valued && 'market value'].filter(Boolean).join(' and ');
  const notChecked: NotChecked[] = unstated
    ? [{ area: 'position', reason: `${unstated}, which the files do not both state` }]
    : [];
  return { context, findings, measure: 'market value', difference: sum(findings, ({ effect }) => effect), notChecked };
}
