import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal, divide, sum } from '../../../../../shared/accounting/decimal/decimal';
import { indexBy, sortedUnion } from '../../../../../shared/base/collections';
import { NIL, type UnitsGap } from './gap';
import type { BalanceSheet, ClassUnits } from './sheet';

const unitsOf = (stated?: ClassUnits): Decimal => decimal(stated?.units ?? '0');

/** The classes whose units differ. What the classes do not show of the difference is the whole fund's. */
export function compareUnits(sheets: BothSides<BalanceSheet>): UnitsGap[] {
  const classes = bothSides((side) => indexBy(sheets[side].classes.filter(unitsOf), (stated) => stated.class));
  const ids = sortedUnion(classes.manager.keys(), classes.custodian.keys());
  const comparable = ids.some((id) => SIDES.every((side) => classes[side].has(id)));
  const funds = bothSides((side) => sheets[side].fund);
  const gaps = (comparable ? ids : []).map((id) => {
    const stated = bothSides((side) => classes[side].get(id));
    return gapOf(id, stated, unitsOf(stated.manager) - unitsOf(stated.custodian), funds);
  });
  const rest = unitsOf(funds.manager) - unitsOf(funds.custodian) - sum(gaps, ({ whole }) => whole.quantity);
  return [...gaps, gapOf(funds.manager.class, funds, rest, funds)].filter(({ whole }) => whole.quantity);
}

function gapOf(key: string, stated: UnitsGap['stated'], quantity: Decimal, funds: BothSides<ClassUnits>): UnitsGap {
  const own = SIDES.flatMap((side) => navOf(stated[side]) ?? []);
  const navs = own.length > 0 ? own : SIDES.flatMap((side) => navOf(funds[side]) ?? []);
  const whole = { ...NIL, quantity };
  const code = ACCOUNT.capital;
  const rows = [{ code, kept: bothSides(() => undefined), balance: bothSides(() => 0n), left: whole }];
  return { kind: 'units', key, name: key, code, path: '', stated, navs, rows, whole, left: whole, open: true };
}

function navOf(stated?: ClassUnits): Decimal | undefined {
  if (stated?.unitNav !== undefined && !stated.currency) return decimal(stated.unitNav);
  if (stated?.netAssets === undefined || !unitsOf(stated)) return undefined;
  return divide(decimal(stated.netAssets), unitsOf(stated), 4);
}
