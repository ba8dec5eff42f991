import { CHART } from '../../../../../contracts/books/chart';
import { bothSides, otherSide, SIDES, type Side } from '../../../../../contracts/primitives';
import type { CorrectingEntries, EntryLine } from '../../../../../contracts/reports/causes';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { type Decimal, format, money, round } from '../../../../../shared/accounting/decimal/decimal';
import { addTo, must } from '../../../../../shared/base/collections';
import type { Explanation } from '../causes/explanation';
import type { Row, Share } from '../gaps/gap';
import type { LineUp } from '../gaps/line-up';
import { nameOf } from '../gaps/lines';

type Charts = Pick<LineUp, 'charts' | 'sameChart' | 'earlier' | 'sheets'>;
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
function resultsOf({ shares, result: own, feeIncome = 0n }: Explanation): [code: string, amount: Decimal][] {
  const results = new Map<string, Decimal>();
  for (const { gap, quantity, cost, value, result = own } of shares) {
    if (gap.kind === 'holding') addTo(results, ACCOUNT.fairValueGains, value - cost);
    addTo(results, result, gap.kind === 'holding' ? cost : gap.kind === 'units' ? -round(quantity) : value);
  }
  addTo(results, own, -feeIncome);
  addTo(results, ACCOUNT.otherIncome, feeIncome);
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
    const place = placeOf(move.row, side, charts, gap.kind === 'holding');
    if (gap.kind === 'leaf') {
      if (value) add(place, value);
      continue;
    }
    const security = gap.key;
    if (quantity) add(place, cost, { security, part: 'cost', quantity: format(quantity) });
    else if (cost) add(place, cost, { security, part: 'cost' });
    if (value === cost) continue;
    const account = place.gain ?? charts.charts[side].gainAccountOf(place.account)?.code ?? place.account;
    add({ account, name: place.name, code: place.code }, value - cost, { security, part: 'gain' });
  }
  return lines;
}

/**
 * A side that lacks the account has it under its own code of the days before, or the other's if they share a chart.
 * Failing those it has the standard code and name, since the other's name means nothing in its books.
 */
function placeOf(
  row: Row,
  side: Side,
  { sameChart, earlier, sheets }: Charts,
  isHolding: boolean,
): Place & { gain?: string } {
  const { code, kept } = row;
  const leaf = must(kept[side] ?? kept[otherSide(side)], 'an account');
  if (kept[side] || sameChart) return { account: leaf.account, name: nameOf(leaf), code };
  const own = earlier.pairOf(row)?.[side];
  if (own) return { account: own[0], name: nameOf({ code, name: own[1] }), code, gain: own[2] };
  // A security has one name for both sides, and so has an account of two books that are kept from events.
  if (isHolding || SIDES.every((each) => sheets[each].chart.length === 0))
    return { account: code, name: nameOf(leaf), code };
  const standard = nameOf({ code, name: '' });
  return { account: code, name: leaf.security ? `${standard}-${leaf.security}` : standard, code };
}
