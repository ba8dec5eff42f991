import { type BothSides, bothSides, otherSide, SIDES } from '../../../../../contracts/primitives';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import {
  abs,
  type Decimal,
  decimal,
  divide,
  format,
  mulDiv,
  ONE,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import { groupBy, must, sortedUnion } from '../../../../../shared/base/collections';
import { type HoldingGap, type LeafGap, type Share, sideWithMore, stillOpen, take, takeAll } from '../gaps/gap';
import { localOf } from '../gaps/leaf-gaps';
import type { LineUp } from '../gaps/line-up';
import type { Holding } from '../gaps/sheet';
import { type Explanation, FEN, shown, size } from './explanation';

/** An amount that both sides hold alike in a foreign currency, at each side's value in the fund's. */
interface Converted {
  gap: HoldingGap | LeafGap;
  values: BothSides<Decimal>;
  /** The amount in its own currency, if a side states it. */
  local?: Decimal | undefined;
  /** Both sides state the same amount in its own currency, so only the rate can differ. */
  proven?: boolean;
  /** How far rounding may have moved its value. */
  slack: Decimal;
}

const MARKETS: Record<string, string> = { HK: 'HKD', US: 'USD' };
const MOST_TRIED = 5;

function currencyOf({ security, currency, local }: Holding): string | undefined {
  const stated = local?.currency || currency;
  return stated && stated !== 'CNY' ? stated : MARKETS[security.split('.').at(-1) ?? ''];
}

/** Finds the currencies that the two sides convert at different rates. */
export function explainRates(lineUp: LineUp): Explanation[] {
  const holdings = groupBy(
    stillOpen(lineUp.holdings),
    ({ held }) => currencyOf(held.manager) ?? currencyOf(held.custodian),
  );
  const leaves = groupBy(lineUp.leaves, ({ lines }) => lines.manager[0]?.currency ?? lines.custodian[0]?.currency);
  const currencies = sortedUnion([...holdings.keys(), ...leaves.keys()].flatMap((currency) => currency ?? []));
  return currencies.flatMap((currency) => {
    const own = [...(holdings.get(currency) ?? []).flatMap(ofHolding), ...(leaves.get(currency) ?? []).flatMap(ofLeaf)];
    const [reference, ...others] = largestWithOneRatio(own);
    if (!reference) return [];
    // Many tables do not say which balances are in a foreign currency. One that moves by just this ratio is.
    const unmarked = stillOpen(leaves.get(undefined) ?? []).flatMap(ofLeaf);
    const members = [reference, ...others, ...unmarked.filter((item) => isTelling(item) && follows(item, reference))];
    const borneOut =
      members.some(({ proven }) => proven) || (members.length > 1 && !isContradicted(members, currency, lineUp));
    return borneOut ? explained(currency, members) : [];
  });
}

function ofHolding(gap: HoldingGap): Converted[] {
  const quantities = bothSides((side) => decimal(gap.held[side].quantity));
  if (quantities.manager * quantities.custodian <= 0n) return [];
  const common = quantities[sideWithMore(abs(quantities.custodian) - abs(quantities.manager))];
  const values = bothSides((side) => mulDiv(decimal(gap.held[side].marketValue), common, quantities[side]));
  const locals = SIDES.flatMap((side) => {
    const { local } = gap.held[side];
    return local ? mulDiv(decimal(local.marketValue), common, quantities[side]) : [];
  });
  const slack = 2n * FEN;
  const [local, other = local] = locals;
  if (abs((local ?? 0n) - (other ?? 0n)) > FEN || abs(values.manager - values.custodian) <= slack) return [];
  return values.manager && values.custodian ? [{ gap, values, local, proven: locals.length === 2, slack }] : [];
}

function ofLeaf(gap: LeafGap): Converted[] {
  const local = localOf(gap.lines);
  if (gap.balance.manager * gap.balance.custodian <= 0n || !gap.left.value) return [];
  if (!local) return [{ gap, values: gap.balance, slack: 2n * FEN }];
  const amount = decimal(local.manager);
  return amount === decimal(local.custodian)
    ? [{ gap, values: gap.balance, local: amount, proven: true, slack: 2n * FEN }]
    : [];
}

/** A difference of a few fen fits any ratio. */
const isTelling = ({ values }: Converted): boolean => abs(values.manager - values.custodian) >= ONE;

const weight = ({ values }: Converted): Decimal => abs(values.manager + values.custodian);

function follows(item: Converted, reference: Converted): boolean {
  const [{ values }, ratio] = [item, reference.values];
  const cross = abs(values.manager * ratio.custodian - values.custodian * ratio.manager);
  const larger = weight(item) > weight(reference) ? weight(item) : weight(reference);
  return 2n * cross <= item.slack * larger;
}

/** The most amounts that share one ratio, largest first. */
function largestWithOneRatio(items: Converted[]): Converted[] {
  const sorted = items.toSorted((a, b) => Number(weight(b) - weight(a)));
  const sets = sorted.slice(0, MOST_TRIED).map((reference) => sorted.filter((item) => follows(item, reference)));
  return sets.reduce((best, set) => (set.length > best.length ? set : best), []);
}

/** A holding that agrees, in the same currency and the same account, shows that the rates agree. */
function isContradicted(members: Converted[], currency: string, { agreed, charts }: LineUp): boolean {
  const marketOf = (account = '') => charts.manager.above(account)[0]?.code;
  const markets = new Set(members.map(({ gap }) => marketOf(gap.rows[0]?.kept.manager?.account)));
  return agreed.some(
    (held) =>
      currencyOf(held) === currency &&
      abs(decimal(held.marketValue)) >= 100n * ONE &&
      markets.has(marketOf(held.parts[0]?.account)),
  );
}

function explained(currency: string, members: Converted[]): Explanation {
  const reference = must(members[0], 'an amount');
  const shares = members.map((member) => shareOf(member, reference));
  const side = sideWithMore(abs(reference.values.manager) - abs(reference.values.custodian));
  const stated = members.find(({ local }) => local);
  const rates = stated && bothSides((each) => format(divide(stated.values[each], stated.local ?? ONE, 5), 4));
  const lower = reference.values[otherSide(side)];
  const values = shown((each) => sum(members, (member) => member.values[each]));
  const differences = [
    rates && rates.manager !== rates.custodian ? { field: 'rate', ...rates } : { field: 'marketValue', ...values },
  ];
  const possibility = {
    event: 'exchange-rate' as const,
    side,
    subject: currency,
    quantity: String(members.length),
    amount: size(sum(shares, ({ value }) => value)),
    ...(rates ?? { price: format(mulDiv(reference.values[side] - lower, 100n * ONE, lower, 4), 2) }),
  };
  const root = { kind: 'subject' as const, area: 'fx-rate' as const, key: currency, differences };
  return { cause: 'fx-rate', root, shares, facts: { either: [possibility] }, result: ACCOUNT.exchangeGains };
}

function shareOf(member: Converted, reference: Converted): Share {
  const { gap, values } = member;
  if (gap.kind === 'leaf') return takeAll(gap);
  // Some systems convert a holding's cost at the day's rate too.
  const costs = bothSides((side) => decimal(gap.held[side].cost));
  const costFollows = !gap.left.quantity && follows({ ...member, values: costs }, reference);
  return take(gap, { value: values.manager - values.custodian, cost: costFollows ? gap.left.cost : 0n });
}
