import type { HeldPosition, HoldingsStatement } from '../../../contracts/files/statements';
import { abs, format, money } from '../../accounting/decimal/decimal';
import { groupBy } from '../../base/collections';
import { invalidAt } from '../reading/refusals';
import { isIsin } from '../reading/security';
import { sourceOf } from '../table/sheet';
import type { List } from './list';

/** One statement for each date in the list. */
export function readPositions(list: List, records: number[]): HoldingsStatement[] {
  const groups =
    records.length > 0 ? [...groupBy(records, (row) => list.dateIfAny(row))] : [[undefined, records] as const];
  return groups.map(([date, rows]) => {
    const accounts = new Set(rows.map((row) => list.account(row)));
    return {
      kind: 'holdings',
      source: sourceOf(list.sheet, list.section.header),
      account: (accounts.size === 1 ? [...accounts][0] : undefined) ?? null,
      date,
      positions: rows.map((row) => positionOf(list, row, accounts.size > 1)),
    };
  });
}

function positionOf(list: List, row: number, ownAccount: boolean): HeldPosition {
  const field = (['held', 'quantity', 'face'] as const).find((each) => list.has(each)) ?? 'balance';
  const [security, quantity] = [list.security(row), list.amount(row, field)];
  if (!security) throw invalidAt(list.place(row, 'security'), 'the position has no security');
  if (quantity === undefined) throw invalidAt(list.place(row, field), 'the position has no quantity');
  // The date is not kept, but reading it refuses a row whose cells have shifted.
  if (list.has('date')) list.date(row);
  const short = /^(short|s|sell|[空卖].*|义务.*)$/i.test(list.text(row, 'side') ?? list.text(row, 'direction') ?? '');
  const price = list.figures.exact(row, list.columns.price);
  const [cost, marketValue] = [list.amount(row, 'cost'), list.amount(row, 'marketValue')];
  return {
    security,
    quantity: format(short ? -abs(quantity) : quantity),
    name: list.text(row, 'name'),
    isin: isIsin(security) ? security : undefined,
    face: field === 'face' || undefined,
    account: ownAccount ? list.account(row) : undefined,
    price: price === undefined ? undefined : format(price),
    cost: cost === undefined ? undefined : money(cost),
    marketValue: marketValue === undefined ? undefined : money(marketValue),
    row: row + 1,
  };
}
