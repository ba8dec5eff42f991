import { otherSide, SIDES } from '../../../../../contracts/primitives';
import type { Possibility } from '../../../../../contracts/reports/causes';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import {
  abs,
  type Decimal,
  decimal,
  format,
  mulDiv,
  multiply,
  ONE,
  sum,
} from '../../../../../shared/accounting/decimal/decimal';
import { apportion } from '../../../../../shared/accounting/ledger/classes';
import { groupBy } from '../../../../../shared/base/collections';
import { type HoldingGap, type LeafGap, type Share, sideWithMore, stillOpen, take, takeAll } from '../gaps/gap';
import type { LineUp } from '../gaps/line-up';
import { isDerivative } from '../gaps/lines';
import { type Explanation, isCash, only, portion, size } from './explanation';
import { explainPrice, largerHolder, leavesAtAverageCost } from './holdings';

const MOST_MARGIN = '0.3';
const MOST_FEES = '0.0005';
/** How far from the day's settlement price a position is taken to have been closed. */
const MOST_MOVE = '0.03';

interface Contract {
  gap: HoldingGap;
  /** The manager's gain less the custodian's. */
  gain: Decimal;
  shares: Share[];
  /** What its cash differs by beyond that gain. */
  fees?: Decimal | undefined;
}

const isFuture = ({ key, code, path }: HoldingGap): boolean =>
  isDerivative(code) && (/期货|合约价值/.test(path) || /^[A-Z]{1,2}\d{3,4}(\.\w+)?$/i.test(key));

/**
 * A future's contract value is offset in another account, and its gain is settled each day: into the futures reserve,
 * against a clearing account. Its margin comes out of the same reserve. All of these go with the contract.
 */
export function explainFutures({ holdings, leaves }: LineUp): Explanation[] {
  const offsets = groupBy(
    stillOpen(leaves).filter(({ code }) => isDerivative(code)),
    ({ security }) => security,
  );
  const ownOffset = ({ key, left }: HoldingGap) => offsets.get(key)?.find((offset) => offset.left.value === -left.cost);
  const futures = stillOpen(holdings).filter((gap) => isFuture(gap) || (isDerivative(gap.code) && ownOffset(gap)));
  const pooled = futures.filter((gap) => gap.left.cost && !ownOffset(gap));
  const atCost = -sum(pooled, ({ left }) => left.cost);
  // A book has one offset for all contracts, which also takes the gains that have been paid.
  const atValue = atCost - sum(futures, ({ left }) => left.value - left.cost);
  const pool = offsets.get(undefined)?.find(({ left }) => pooled[0] && [atCost, atValue].includes(left.value));
  const contracts = futures.flatMap((gap): Contract[] => {
    const [{ cost, value }, offset] = [gap.left, ownOffset(gap) ?? pool];
    if (cost ? !offset : gap.left.quantity) return [];
    return [{ gap, gain: value - cost, shares: offset && cost ? [take(offset, { value: -cost })] : [] }];
  });
  if (contracts.length === 0) return [];

  const gain = sum(contracts, (contract) => contract.gain);
  const clears = ({ code, left }: LeafGap) =>
    gain && left.value === -gain && (code === ACCOUNT.settlement || isDerivative(code));
  const clearing = only(stillOpen(leaves).filter(clears));
  if (clearing) for (const each of contracts) if (each.gain) each.shares.push(take(clearing, { value: -each.gain }));
  const { closed, estimated } = joinCash(contracts, stillOpen(leaves).filter(isCash), clearing !== undefined);
  return contracts.map((contract) => explained(contract, closed, estimated));
}

/** Joins the futures broker's accounts, if together they differ by the gains that were settled, less any fees. */
function joinCash(contracts: Contract[], cash: LeafGap[], settled: boolean) {
  const named = cash.filter(({ path }) => /期货/.test(path));
  const own = named.length > 0 ? named : cash.filter(({ code }) => code !== ACCOUNT.bank);
  const transferred = new Set(cash.filter(({ code }) => code === ACCOUNT.bank).map(({ left }) => -left.value));
  const accounts = own.filter(({ left }) => !transferred.has(left.value));
  const reserve = only(accounts.filter(({ code }) => code !== ACCOUNT.margin)) ?? only(accounts);
  const unjoined = { closed: false, estimated: false };
  if (!reserve || accounts.length > 2 || (named.length === 0 && accounts.length === 1 && !settled)) return unjoined;

  const margin = accounts.find((gap) => gap !== reserve);
  const traded = contracts.map(({ gap }) => abs(gap.left.cost));
  const moved = contracts.map(({ gap }) => abs(gap.left.value));
  const [turnover, gain] = [sum(traded, (each) => each), sum(contracts, (each) => each.gain)];
  const moves = sum(accounts, ({ left }) => left.value) - (settled ? gain : 0n);
  const isFees = (amount: Decimal) => abs(amount) <= portion(turnover, MOST_FEES);
  // Money may also have been paid in from the bank. That part is left in the reserve, to be found as a transfer.
  const funding = isFees(moves)
    ? undefined
    : only(cash.filter((gap) => !own.includes(gap) && isFees(moves + gap.left.value)));
  const rest = moves + (funding?.left.value ?? 0n);
  const opened = isFees(rest);
  const mayClose = named.length > 0 && contracts.some(({ gap }) => gap.left.quantity && leavesAtAverageCost(gap));
  const closed = !opened && mayClose && abs(rest + gain) <= portion(turnover, MOST_MOVE);
  const marginFits =
    abs(margin?.left.value ?? 0n) <=
    portion(
      sum(moved, (each) => each),
      MOST_MARGIN,
    );
  if (!(opened || closed) || !marginFits) return unjoined;

  const [margins, rests] = [apportion(margin?.left.value ?? 0n, moved), apportionAmong(rest, traded)];
  for (const [at, contract] of contracts.entries()) {
    const { shares } = contract;
    contract.fees = rests[at];
    const held = margins[at] ?? 0n;
    const value = (settled ? contract.gain : 0n) + (rests[at] ?? 0n) - held;
    if (margin && held) shares.push(take(margin, { value: held }));
    if (value) shares.push(take(reserve, { value }));
  }
  return { closed, estimated: rest !== 0n && traded.filter(Boolean).length > 1 };
}

/** As `apportion`, but the rounding never falls on a weight of nil. */
function apportionAmong(amount: Decimal, weights: Decimal[]): Decimal[] {
  return apportion(amount, weights.slice(0, weights.findLastIndex(Boolean) + 1));
}

function explained({ gap, shares, fees }: Contract, closed: boolean, estimated: boolean): Explanation {
  const { quantity, cost } = gap.left;
  if (!quantity && !cost) {
    const price = explainPrice(gap, takeAll(gap));
    return { ...price, shares: [...price.shares, ...shares] };
  }
  const all = [takeAll(gap), ...shares];
  const side = largerHolder(gap);
  const trade = (by: Possibility['side']): Possibility => ({
    event: by === sideWithMore(quantity) ? 'contracts-bought' : 'contracts-sold',
    side: by,
    subject: gap.name,
    quantity: format(abs(quantity)),
  });
  const opening = {
    ...trade(side),
    price: openedAt(gap),
    fees: fees && sideWithMore(-fees) === side ? size(fees) : undefined,
  };
  const closing = quantity && leavesAtAverageCost(gap) ? [trade(otherSide(side))] : [];
  const repriced: Possibility = {
    event: 'trade-amount',
    side: sideWithMore(cost),
    subject: gap.name,
    amount: size(cost),
  };
  const either = !quantity ? [repriced] : closed && closing[0] ? closing : [opening, ...closing];
  const result = closed ? ACCOUNT.investmentIncome : ACCOUNT.transactionCosts;
  return { cause: 'trade', root: gap, shares: all, facts: { either, estimated: estimated || undefined }, result };
}

/** The price of the contracts in points. Their multiplier follows from a side's price and value. */
function openedAt({ held, whole }: HoldingGap): string | undefined {
  const priced = SIDES.map((side) => held[side]).find(({ price, marketValue }) => price && decimal(marketValue));
  if (!priced?.price || !whole.quantity) return undefined;
  const points = multiply(decimal(priced.price), decimal(priced.quantity), 6);
  const each = mulDiv(whole.cost, ONE, whole.quantity, 6);
  return format(abs(mulDiv(each, points, decimal(priced.marketValue))), 2);
}
