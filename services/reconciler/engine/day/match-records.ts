import type { NoticeArea } from '../../../../contracts/books/record-areas';
import type { ActionRecord, AnyRecord } from '../../../../contracts/books/records';
import { SIDES, type Side } from '../../../../contracts/primitives';
import { expenseEntry } from '../../../../shared/accounting/ledger/expenses';
import { spanOf } from '../../../../shared/accounting/market/market';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { CONFIRMATIONS, matchConfirmations } from '../matching/confirmations';
import { MOVEMENTS, matchMovements } from '../matching/movements';
import { ACTIONS, DISTRIBUTIONS, EXPENSES, matchNotices, type NoticeKind, POCKETS } from '../matching/notices';
import type { OpenRecords } from './carry';
import { Entitlements } from './entitlements';
import type { DayContext } from './finding';
import type { Holdings } from './holdings';
import { type Move, Sources } from './influence';
import { compareInstruments } from './instruments';
import { movementMoves, posted, postingRulesOf, unitsMoves } from './moves';
import { reconcileRecords } from './record-area';
import { settlementCauses } from './settlements';
import { reconcileTrades } from './trade-area';

/** Matches every kind of record. Cash comes after holdings, as what they differ by can explain it. */
export function matchRecords(context: DayContext, holdings: Holdings, recentDays: string[], rules: Rules) {
  const { carry, days, date, terms } = context;
  const tolerances = terms.tolerances ?? {};
  const postingRules = postingRulesOf(context);
  const notices = <R extends AnyRecord>(
    kind: NoticeKind<R>,
    today: (side: Side) => R[],
    movesOf: (record: R) => Move[],
  ) =>
    reconcileRecords(context, (carry.notices?.[kind.area as NoticeArea] ?? []) as OpenRecords<R>[], today, {
      kind,
      movesOf,
      match: (items) => matchNotices(kind, items),
    });

  const trade = reconcileTrades(context);
  const bearsOnFund = actionFilter(context, holdings);
  const actions = notices(
    ACTIONS,
    (side) => days[side].records.actions.filter(bearsOnFund),
    () => [],
  );
  const instruments = compareInstruments(context, holdings, trade.findings);
  const causes = [...instruments, ...trade.findings, ...actions.findings];
  const entitlements = new Entitlements(context, holdings, causes, spanOf(carry.date, date, rules));

  // Older dates get numbers far from each other and from today's, so they can only meet movements of their own day.
  const dayNumber = (day: string) =>
    day > (recentDays[0] ?? '') ? recentDays.findIndex((recent) => recent >= day) : -Date.parse(day);
  const cash = reconcileRecords(context, carry.movements, (side) => days[side].records.movements, {
    kind: MOVEMENTS,
    movesOf: (movement) => movementMoves(movement, postingRules),
    match: (items) => matchMovements(items, dayNumber, tolerances['cash-movement'], carry.date),
    causesOf: settlementCauses(new Sources([...causes, ...entitlements.own.values()]), rules.calendar),
  });
  const units = reconcileRecords(context, carry.confirmations, (side) => days[side].records.confirmations, {
    kind: CONFIRMATIONS,
    movesOf: (record) => unitsMoves(record, postingRules, terms.registrar?.netted ? date : ''),
    match: (items) => matchConfirmations(items, tolerances.units),
  });
  const areas = {
    trade,
    'cash-movement': cash,
    units,
    'corporate-action': actions,
    expense: notices(
      EXPENSES,
      (side) => days[side].records.expenses,
      (record) => posted(expenseEntry(record, '', date).postings),
    ),
    distribution: notices(
      DISTRIBUTIONS,
      (side) => days[side].records.distributions,
      (record) => posted(postingRules.distribution(record).postings),
    ),
    'side-pocket': notices(
      POCKETS,
      (side) => days[side].records.pockets,
      (record) => posted(postingRules.pocket(record).postings),
    ),
  };
  return { areas, instruments, entitlements };
}

export type Matched = ReturnType<typeof matchRecords>;

/** A feed may carry the whole market's actions. Only those on what either book held matter, and their late twins. */
function actionFilter({ days, carry }: DayContext, holdings: Holdings): (action: ActionRecord) => boolean {
  const open =
    carry.notices?.['corporate-action']?.flatMap(({ manager, custodian }) => [...manager, ...custodian]) ?? [];
  const live = new Set(open.flatMap((record) => ('security' in record && record.security) || []));
  const heldAs = (side: Side, security: string) =>
    holdings.opening(side, security) !== 0n ||
    days[side].state.instruments?.some(
      (line) => line.pricedAs === security && holdings.opening(side, line.security) !== 0n,
    );
  return ({ security }) => live.has(security) || SIDES.some((side) => heldAs(side, security));
}
