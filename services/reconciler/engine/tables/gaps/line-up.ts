import { type BothSides, bothSides, otherSide, SIDES } from '../../../../../contracts/primitives';
import { ACCOUNT, GROSS } from '../../../../../shared/accounting/chart/accounts';
import { decimal, money } from '../../../../../shared/accounting/decimal/decimal';
import { indexBy } from '../../../../../shared/base/collections';
import { isInvestmentCode } from '../../../../../shared/formats/valuation/chart-code';
import { Earlier } from './earlier';
import type { HoldingGap, LeafGap, UnitsGap } from './gap';
import { compareHoldings } from './holding-gaps';
import { compareLeaves } from './leaf-gaps';
import { INTEREST_PAYABLE, isInterest, type Line, lineOf, Owners } from './lines';
import { OwnChart } from './own-chart';
import type { BalanceSheet, Holding, Leaf } from './sheet';
import { compareUnits } from './units-gaps';

/** Two balance sheets side by side: all that differs between them, before any cause is looked for. */
export interface LineUp {
  sheets: BothSides<BalanceSheet>;
  charts: BothSides<OwnChart>;
  sameChart: boolean;
  holdings: HoldingGap[];
  leaves: LeafGap[];
  units: UnitsGap[];
  agreed: Holding[];
  /** The codes under which one side has a single balance for several of the other's. */
  summed: string[];
  /** The balances that are paired one to one, whether they differ or not. */
  paired: BothSides<Leaf>[];
  earlier: Earlier;
}

export function lineUp(given: BothSides<BalanceSheet>, sameChart: boolean, earlier = new Earlier()): LineUp {
  const charts = bothSides((side) => new OwnChart(given[side].chart));
  const plain = bothSides((side) => inTableForm(given[side]));
  const owners = new Owners(SIDES.flatMap((side) => plain[side].holdings));
  const lined = bothSides((side) => ({
    ...plain[side],
    leaves: plain[side].leaves.map((leaf) => lineOf(leaf, charts[side], owners)),
  }));
  const sheets = sameChart ? lined : bothSides((side) => withFullPrices(lined[side], lined[otherSide(side)]));
  const holdings = compareHoldings(
    bothSides((side) => sheets[side].holdings),
    charts,
    sameChart,
  );
  const { gaps, summed, paired } = compareLeaves(
    bothSides((side) => sheets[side].leaves),
    sameChart,
  );
  const { agreed } = holdings;
  return {
    sheets,
    charts,
    sameChart,
    holdings: holdings.gaps,
    leaves: gaps,
    units: compareUnits(sheets),
    agreed,
    summed,
    paired,
    earlier,
  };
}

const isLoan = ({ parts }: Holding): boolean => parts.every(({ code }) => !isInvestmentCode(code));
const isGross = ({ name }: Leaf): boolean => name === GROSS.assets || name === GROSS.liabilities;

/** A book holds deposits and repos as positions, each with its interest. A table has a balance for each of those. */
function inTableForm({ holdings, leaves, ...sheet }: BalanceSheet): BalanceSheet {
  const loans = holdings.filter(isLoan).flatMap(({ parts }) => parts);
  const accrued = holdings.flatMap((held): Leaf[] => {
    const { security, interest = '0' } = held;
    const code = decimal(interest) < 0n ? INTEREST_PAYABLE : ACCOUNT.interestReceivable;
    const leaf = { code, account: code, name: held.parts[0]?.name ?? security, balance: interest };
    return decimal(interest) ? [isLoan(held) ? leaf : { ...leaf, security }] : [];
  });
  return {
    ...sheet,
    holdings: holdings.filter((held) => !isLoan(held)),
    leaves: [
      ...leaves.filter((leaf) => !isGross(leaf)),
      ...loans.map((part) => (part.code === ACCOUNT.bank ? { ...part, term: true } : part)),
      ...accrued,
    ],
  };
}

type Lined = BalanceSheet & { leaves: Line[] };

/** Adds a bond's interest to its value, where the other side has no interest for it and values it at just that sum. */
function withFullPrices(own: Lined, other: Lined): Omit<BalanceSheet, 'leaves'> & { leaves: Line[] } {
  const interestIn = (lines: Line[]) =>
    indexBy(
      lines.filter(({ code }) => isInterest(code)),
      ({ security }) => security,
    );
  const [ours, theirs] = [interestIn(own.leaves), interestIn(other.leaves)];
  const others = indexBy(other.holdings, ({ security }) => security);
  const added = new Set<Line>();
  const holdings = own.holdings.map((held) => {
    const [interest, [part, second]] = [ours.get(held.security), held.parts];
    if (!interest || !part || second || theirs.has(held.security)) return held;
    const marketValue = money(decimal(held.marketValue) + interest.amount);
    if (marketValue !== others.get(held.security)?.marketValue) return held;
    added.add(interest);
    return { ...held, marketValue, price: undefined, parts: [{ ...part, balance: marketValue }] };
  });
  const leaves: Line[] = own.leaves;
  return { ...own, holdings, leaves: leaves.filter((line) => !added.has(line)) };
}
