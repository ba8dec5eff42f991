import { isBalanceSheet } from '../../../../../contracts/books/chart';
import { isRecordArea, RECORD_AREAS, type RecordArea } from '../../../../../contracts/books/record-areas';
import { indexBy } from '../../../../../shared/base/collections';
import type { MatchedRecords } from '../1-records/match-records';
import type { DayContext } from '../context/day-context';
import type { Cause, Finding } from '../context/finding';
import type { Holdings } from '../context/holdings';
import { type InfluenceSource, idsOf, SourceIndex } from '../context/influence';
import { holdingAccountsReached } from '../context/moves';
import { AccountComparison } from './accounts';
import { compareCash } from './cash-balances';
import { CashInterest } from './cash-interest';
import { Currencies } from './currencies';
import { classReports, compareNavs } from './navs';
import { rollOpeningDifferences } from './opening-differences';
import { comparePositions } from './positions';
import { Prices } from './prices';

/** Whether a break can move a class's NAV, if only by a fen of rounding, on a day when its effect on the fund is nil. */
const ALWAYS_MOVES_NAV: Record<RecordArea, boolean> = {
  trade: true,
  'cash-movement': false,
  units: true,
  'corporate-action': false,
  expense: false,
  distribution: true,
  'side-pocket': true,
};

function movesNav({ area, key, causedBy, effect }: Finding): boolean {
  if (causedBy.length > 0) return false;
  if (area === 'account') return isBalanceSheet(key);
  return effect !== 0n || area === 'fx-rate' || (isRecordArea(area) && ALWAYS_MOVES_NAV[area]);
}

/**
 * Compares rates, positions, cash, accounts and NAVs, in that order, so that each finding can name earlier ones as its
 * causes. The findings that it returns include those of the records.
 */
export function compareBalances(
  context: DayContext,
  holdings: Holdings,
  { areas, instruments, entitlements }: MatchedRecords,
) {
  const prices = new Prices(holdings);
  const currencies = new Currencies(context);
  const interest = new CashInterest(context);
  const records = RECORD_AREAS.flatMap((area): Cause[] => areas[area].findings);
  const causes = [...currencies.findings, ...instruments, ...records];
  const sources = new SourceIndex<InfluenceSource>([...causes, ...entitlements.own.values(), interest]);
  markHoldingAccounts(causes, holdings);

  const openingDifferences = rollOpeningDifferences(context.carry.shadows, holdings);
  const entitled = entitlements.own;
  const positions = comparePositions(context, {
    holdings,
    prices,
    currencies,
    sources,
    instruments,
    entitled,
    openingDifferences,
  });
  const cash = compareCash(context, sources, currencies.translate(sources));
  interest.findCauses(sources, cash);
  const valued = [...causes, ...positions];
  for (const cause of valued) cause.effect = (cause.effect ?? 0n) + prices.effectOf(cause.influence);
  foldIntoRoots(valued);

  const accounts = new AccountComparison(context, new SourceIndex<InfluenceSource>([...valued, interest]), cash);
  const upstream = [...valued, ...cash, ...accounts.roots()];
  const navCauses = [
    ...new Set([...context.carry.navCauses, ...idsOf(upstream.filter(movesNav)), ...interest.navCauses]),
  ];
  const classes = classReports(context);
  const navs = compareNavs(context, classes, sources, navCauses);
  const cashInterest = interest.influence.fixedEffect;
  const feeAccruals = accounts.feeAccruals + cashInterest;
  const feeCauses = [...navCauses, ...idsOf(navs.filter(({ causedBy }) => causedBy.length === 0))];
  const findings: Finding[] = [...upstream, ...navs, ...accounts.consequences(feeCauses)];
  const settled = navs.length === 0 && accounts.feeAccruals === 0n;
  return {
    findings,
    classes,
    feeAccruals,
    cashInterest,
    carried: {
      shadows: openingDifferences,
      navCauses: settled ? [] : navCauses,
      entitled: entitlements.carried(),
      cashInterest: interest.carried(),
      touched: accounts.carried(),
    },
  };
}

/**
 * Marks each cause that changes a quantity or an amount paid as reaching that holding's accounts, even once the holding
 * is gone.
 */
function markHoldingAccounts(causes: readonly Cause[], holdings: Holdings): void {
  for (const { influence } of causes) {
    for (const [security, amount] of [...influence.on('quantity'), ...influence.on('paid')]) {
      if (amount === 0n) continue;
      const { module, currency } = holdings.subjects(security).manager;
      influence.move(holdingAccountsReached(module, currency));
    }
  }
}

/** Only a root cause has a line in the bridge, so it takes the effect of the breaks that follow from it. */
function foldIntoRoots(causes: readonly Cause[]): void {
  const byId = indexBy(causes, ({ id }) => id);
  for (const cause of causes) {
    let root = cause;
    for (let next: Cause | undefined = cause; next; next = byId.get(next.causedBy[0] ?? '')) root = next;
    if (root === cause || !cause.effect) continue;
    root.effect = (root.effect ?? 0n) + cause.effect;
    cause.effect = 0n;
  }
}
