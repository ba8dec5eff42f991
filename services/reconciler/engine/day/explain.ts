import { isBalanceSheet } from '../../../../contracts/books/chart';
import { isRecordArea, RECORD_AREAS, type RecordArea } from '../../../../contracts/books/record-areas';
import { indexBy } from '../../../../shared/base/collections';
import { AccountComparison } from './accounts';
import { compareCash } from './cash-balances';
import { CashInterest } from './cash-interest';
import { Currencies } from './currencies';
import type { Cause, DayContext, Finding } from './finding';
import type { Holdings } from './holdings';
import { idsOf, type Source, Sources } from './influence';
import type { Matched } from './match-records';
import { holdingTouches } from './moves';
import { classReports, compareNavs } from './nav';
import { comparePositions } from './positions';
import { Prices } from './prices';
import { rollShadows } from './shadows';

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

/** Works from records to balances to NAV, so that each finding can name the ones before it as its causes. */
export function explain(context: DayContext, holdings: Holdings, { areas, instruments, entitlements }: Matched) {
  const prices = new Prices(holdings);
  const currencies = new Currencies(context);
  const interest = new CashInterest(context);
  const records = RECORD_AREAS.flatMap((area): Cause[] => areas[area].findings);
  const causes = [...currencies.findings, ...instruments, ...records];
  const sources = new Sources<Source>([...causes, ...entitlements.own.values(), interest]);
  touchHoldingAccounts(causes, holdings);

  const shadows = rollShadows(context.carry.shadows, holdings);
  const entitled = entitlements.own;
  const positions = comparePositions(context, {
    holdings,
    prices,
    currencies,
    sources,
    instruments,
    entitled,
    shadows,
  });
  const cash = compareCash(context, sources, currencies.translate(sources));
  interest.blame(sources, cash);
  const valued = [...causes, ...positions];
  for (const cause of valued) cause.effect = (cause.effect ?? 0n) + prices.effectOf(cause.influence);
  foldIntoRoots(valued);

  const accounts = new AccountComparison(context, new Sources<Source>([...valued, interest]), cash);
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
      shadows,
      navCauses: settled ? [] : navCauses,
      entitled: entitlements.carried(),
      cashInterest: interest.carried(),
      touched: accounts.carried(),
    },
  };
}

/** A difference in quantity or in what was paid reaches a holding's accounts, even once the holding is gone. */
function touchHoldingAccounts(causes: readonly Cause[], holdings: Holdings): void {
  for (const { influence } of causes) {
    for (const [security, amount] of [...influence.on('quantity'), ...influence.on('paid')]) {
      if (amount === 0n) continue;
      const { module, currency } = holdings.subjects(security).manager;
      influence.move(holdingTouches(module, currency));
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
