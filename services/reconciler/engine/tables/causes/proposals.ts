import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { abs, type Decimal, decimal, ONE, sum } from '../../../../../shared/accounting/decimal/decimal';
import { append, groupBy } from '../../../../../shared/base/collections';
import { type LeafGap, sideWithMore } from '../gaps/gap';
import { subsetsOf } from '../gaps/subsets';
import { type Claim, type Fit, holds, RANK, type Range, rangeFor, rangeOf } from './claim';
import { isCash, signOf } from './explanation';

/** Claims that together would account for an account's difference, each with the amounts that fit it. */
export interface Proposal {
  account: LeafGap;
  parts: { claim: Claim; range: Range }[];
  /** A bank charge that is left over in the account. */
  charge?: Decimal;
}

/** The sets of claims that one pass tries, over all accounts. */
const MOST_SUBSETS = 6000;
const MOST_CLAIMS = 2000;
/** Beyond this many claims of one amount, it is enough to know that they tie. */
const MOST_TIES = 6;
/** More prices than this, each free to move by a day's limit, could add up to anything. */
const MOST_LOOSE = 12;

const at = (claim: Claim, amount: Decimal) => ({ claim, range: rangeOf(amount, [amount, amount], RANK.known) });

/** One claim for one account, to the fen. */
export function exactSingles(accounts: readonly LeafGap[], claims: readonly Claim[]): Proposal[] {
  const byAmount = groupBy(accounts, ({ left }) => left.value);
  return claims.flatMap((claim) =>
    claim.exact.flatMap((amount) =>
      (byAmount.get(amount) ?? [])
        .slice(0, MOST_TIES)
        .flatMap((account) => (claim.accepts(account, true) ? { account, parts: [at(claim, amount)] } : [])),
    ),
  );
}

/** One claim for one account, within what fees or prices allow. */
export function singles(accounts: readonly LeafGap[], claims: readonly Claim[], fit: Fit): Proposal[] {
  return claims.flatMap((claim) => {
    const range = accounts.length > 0 && claim.rangeAt?.(fit);
    if (!range) return [];
    const fitting = accounts.filter((account) => holds(range, account.left.value) && claim.accepts(account, true));
    return fitting.map((account) => ({ account, parts: [{ claim, range }] }));
  });
}

const CHARGE = { step: decimal('0.5'), least: ONE, most: decimal('500') };

/**
 * Whether what is left of a cash account, beside an amount, is a bank charge. Charges are small and round. The amount is
 * borne out if it accounts for the odd fen, or if it dwarfs the charge.
 */
function leavesCharge(total: Decimal, amount: Decimal): boolean {
  const charge = abs(total - amount);
  if (charge < CHARGE.least || charge > CHARGE.most || charge % CHARGE.step !== 0n) return false;
  if (amount % CHARGE.step === 0n) return abs(amount) >= 20n * charge;
  return signOf(total) === signOf(amount) || charge % (10n * CHARGE.step) === 0n;
}

/** Claims that account for a cash account to the fen, but for a bank charge. */
export function withCharges(accounts: readonly LeafGap[], claims: readonly Claim[]): Proposal[] {
  return accounts.filter(isCash).flatMap((account) => {
    const own = claims.filter((claim) => claim.certain && claim.accepts(account, false));
    const parts = own.map((claim) => ({ claim, range: rangeFor(claim) }));
    const sets = [...parts.map((part) => [part]), ...subsetsOf(parts, Math.min(60, MOST_SUBSETS / accounts.length))];
    const found = sets.flatMap((set) => {
      const amount = sum(set, ({ range }) => range.likely);
      // Each further claim is another chance of a fit, so small ones must all move the cash the same way.
      const telling =
        set.every(({ range }) => signOf(range.likely) === signOf(amount)) ||
        set.every(({ range }) => abs(range.likely) > CHARGE.most);
      const whole = set.some(({ claim, range }) => claim.mayBe?.(range.likely + account.left.value - amount));
      return telling && !whole && areApart(set) && leavesCharge(account.left.value, amount)
        ? { account, parts: set, charge: account.left.value - amount }
        : [];
    });
    return found.filter(({ parts: { length } }) => length === found[0]?.parts.length);
  });
}

type Part = Proposal['parts'][number];

/** Several claims for one account: to the fen, or within `fit`. Each account gets only its best proposals. */
export function groups(accounts: readonly LeafGap[], claims: readonly Claim[], fit?: Fit): Proposal[] {
  if (accounts.length === 0) return [];
  const usable = claims.filter((claim) => claim.certain || (fit && claim.rangeAt));
  if (usable.length > MOST_CLAIMS) return [];
  const parts = usable.map((claim) => ({ claim, range: rangeFor(claim, fit) }));
  return accounts.flatMap((account) => {
    const own = parts.filter(({ claim }) => claim.accepts(account, false));
    const sets = [...candidateSets(own, account, MOST_SUBSETS / accounts.length)];
    const found = sets.filter(
      (set) => set.length > 1 && addsUp(set, account) && areApart(set) && isTelling(set, account, fit),
    );
    // The best leaves no trade without its other half, and then assumes the fewest payments.
    const merit = (set: Part[]) => set.reduce((total, { claim }) => total + (claim.needy ? own.length : -1), 0);
    const best = found.reduce((most, set) => Math.max(most, merit(set)), -Infinity);
    return found
      .filter((set) => merit(set) === best)
      .slice(0, MOST_TIES)
      .map((set) => ({ account, parts: set }));
  });
}

export const addsUp = (parts: readonly Part[], { left }: LeafGap): boolean =>
  holds({ low: sum(parts, ({ range }) => range.low), high: sum(parts, ({ range }) => range.high) }, left.value);

/** A loan has a claim for each way of reading it, and a set may use only one. */
const areApart = (parts: readonly Part[]): boolean =>
  new Set(parts.map(({ claim }) => claim.gaps[0])).size === parts.length;

/** Whether a set that adds up does so by more than chance. */
function isTelling(parts: Part[], account: LeafGap, fit?: Fit): boolean {
  const optional = parts.filter(({ claim }) => !claim.rangeAt);
  if (!fit) return parts.length <= 3 || parts.every(({ range }) => signOf(range.likely) === signOf(account.left.value));
  if (fit === 'loose' && parts.length > MOST_LOOSE) return false;
  if (optional.length === parts.length || optional.length > (fit === 'close' ? 2 : 1)) return false;
  // Fees or a price could hide a small amount, so the sum says nothing of it.
  const width = sum(parts, ({ range }) => range.high - range.low);
  return optional.every(({ range }) => abs(range.likely) > (fit === 'close' ? 2n * width : width));
}

/** Every small set, as far as `limit` allows, and the large ones that a day's work makes. */
function* candidateSets(parts: Part[], account: LeafGap, limit: number): Generator<Part[]> {
  const needy = parts.filter(({ claim }) => claim.needy);
  const sameWay = parts.filter(
    ({ claim, range }) =>
      !claim.needy &&
      signOf(range.likely) === signOf(account.left.value) &&
      abs(range.likely) < abs(account.left.value),
  );
  const every = 2 ** parts.length <= limit;
  yield* subsetsOf(parts, every ? limit : limit / 3);
  if (every) return;
  for (const some of [needy, sameWay]) if (some.length < parts.length) yield* subsetsOf(some, limit / 3);
  const families = new Map<string, Part[]>();
  for (const part of parts) for (const family of familiesOf(part)) append(families, family, part);
  yield* families.values();
}

/** Trades are settled net, by market, and a month's fees are paid together. */
function familiesOf({ claim, range }: Part): string[] {
  const [{ kind, key, code }] = claim.gaps;
  const side = sideWithMore(range.likely);
  if (kind !== 'holding') return claim.needy ? ['needy'] : [`${code} ${side}`, `${code.slice(0, 3)} ${side}`];
  const market = key.split('.').at(-1) ?? '';
  return ['needy', 'trades', side, market, /^(SH|SZ|BJ)$/.test(market) ? 'mainland' : 'elsewhere'];
}

/**
 * Two cash accounts and a third difference can be read either way round. The better reading has a trade still owed, a
 * round sum transferred, and a payment or a charge in the bank account.
 */
export function preference({ account, parts }: Proposal): number {
  const moved = parts.filter(({ claim }) => isCash(claim.gaps[0]));
  const roundness = [ONE, 100n * ONE].filter((step) => moved.every(({ range }) => range.likely % step === 0n)).length;
  return (isCash(account) ? 0 : 8) + 2 * roundness + (account.code === ACCOUNT.bank && !account.term ? 1 : 0);
}
