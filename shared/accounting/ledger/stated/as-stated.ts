import type { ClosedDay } from '../../../../contracts/books/closed-day';
import type { Terms } from '../../../../contracts/terms/terms';
import { decimal, money } from '../../decimal/decimal';
import { orNone } from '../../market/market';
import { totalAssetsOf } from '../sides';
import { withTableFigures } from './table-figures';
import { subAccountsOf } from './table-leaves';

/** Adds what the day's table states and the ledger does not hold: its figures, its sub-accounts and its totals. */
export function asStated(day: ClosedDay, terms: Terms): ClosedDay {
  const { table } = day;
  if (!table) return day;
  const state = {
    ...day.state,
    classes: withTableFigures(day.state.classes, table, terms),
    subAccounts: orNone(subAccountsOf(table, day.state)),
    notSetOff: undefined,
  };
  // Totals that do not give the table's own net assets cannot both be kept.
  const whole = decimal(table.totalAssets) - decimal(table.totalLiabilities) === decimal(table.netAssets);
  const more = whole ? decimal(table.totalAssets) - totalAssetsOf(state) : 0n;
  return { ...day, state: { ...state, notSetOff: more === 0n ? undefined : money(more) } };
}
