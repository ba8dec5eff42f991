import { CHART } from '../../../../../contracts/books/chart';
import { bothSides, otherSide, type Side } from '../../../../../contracts/primitives';
import type { CorrectingEntries, EntryLine } from '../../../../../contracts/reports/causes';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { type Decimal, format, money, round } from '../../../../../shared/accounting/decimal/decimal';
import { addTo, must } from '../../../../../shared/base/collections';
import type { Explanation } from '../causes/explanation';
import type { Row, Share } from '../gaps/gap';
import type { LineUp } from '../gaps/line-up';
import { nameOf } from '../gaps/lines';

type Charts = Pick<LineUp, 'charts' | 'sameChart'>;
type Place = Pick<EntryLine, 'account' | 'name' | 'code'>;

/** A positive amount is a debit. */
export function posted({ account, name, code }: Place, amount: Decimal): EntryLine {
  return amount < 0n ? { account, name, code, credit: money(-amount) } : { account, name, code, debit: money(amount) };
}

export function standardAccount(code: string, side: Side, { charts }: Charts): Place {
  const own = code >= ACCOUNT.capital ? charts[side].find(code)?.name : undefined;
  return { account: code, name: own ?? CHART.get(code)?.zh ?? code, code };
}

/** What each side would post to take the other's figures for one cause. Debits come first. */
export function entriesOf(explanation: Explanation, charts: Charts): CorrectingEntries {
  const results = resultsOf(explanation);
  return bothSides((side) => {
    const sign = side === 'manager' ? -1n : 1n;
    const lines = [
      ...explanation.shares.flatMap((share) => linesOf(share, side, sign, charts)),
      ...results.map(([code, amount]) => posted(standardAccount(code, side, charts), -sign * amount)),
    ];
    return [...lines.filter(({ debit }) => debit), ...lines.filter(({ credit }) => credit)];
  });
}

/** The cause's effect on net assets, by account of profit, loss or equity. Paid-in capital has lines of its own. */
function resultsOf({ shares, result: own }: Explanation): [code: string, amount: Decimal][] {
  const results = new Map<string, Decimal>();
  for (const { gap, quantity, cost, value, result = own } of shares) {
    if (gap.kind === 'holding') addTo(results, ACCOUNT.fairValueGains, value - cost);
    addTo(results, result, gap.kind === 'holding' ? cost : gap.kind === 'units' ? -round(quantity) : value);
  }
  return [...results].filter(([, amount]) => amount);
}

function linesOf({ gap, moves }: Share, side: Side, sign: bigint, charts: Charts): EntryLine[] {
  const lines: EntryLine[] = [];
  const add = (place: Place, amount: Decimal, more?: Partial<EntryLine>) =>
    lines.push(Object.assign(posted(place, amount), more));
  for (const move of moves) {
    const [quantity, cost, value] = [sign * move.quantity, sign * move.cost, sign * move.value];
    if (gap.kind === 'units') {
      add(standardAccount(ACCOUNT.capital, side, charts), -round(quantity), { class: gap.key, units: money(quantity) });
      continue;
    }
    const place = placeOf(move.row, side, charts);
    if (gap.kind === 'leaf') {
      if (value) add(place, value);
      continue;
    }
    const security = gap.key;
    if (quantity) add(place, cost, { security, part: 'cost', quantity: format(quantity) });
    else if (cost) add(place, cost, { security, part: 'cost' });
    if (value === cost) continue;
    const account = charts.charts[side].gainAccountOf(place.account)?.code ?? place.account;
    add({ account, name: place.name, code: place.code }, value - cost, { security, part: 'gain' });
  }
  return lines;
}

/** A side that lacks the account opens it: under the other's code if they share a chart, or else the standard one. */
function placeOf({ code, kept }: Row, side: Side, { sameChart }: Charts): Place {
  const leaf = must(kept[side] ?? kept[otherSide(side)], 'an account');
  return { account: kept[side] || sameChart ? leaf.account : code, name: nameOf(leaf), code };
}
