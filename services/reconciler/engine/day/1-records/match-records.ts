import type { NoticeArea, RecordOf } from '../../../../../contracts/books/record-areas';
import type { ActionRecord } from '../../../../../contracts/books/records';
import { SIDES, type Side } from '../../../../../contracts/primitives';
import { expenseEntry } from '../../../../../shared/accounting/ledger/expenses';
import { spanOf } from '../../../../../shared/accounting/market/market';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { CONFIRMATIONS, matchConfirmations } from '../../matching/confirmations';
import { MOVEMENTS, matchMovements } from '../../matching/movements';
import { matchNotices, NOTICE_KINDS } from '../../matching/notices';
import type { OpenNotices } from '../context/carry';
import type { DayContext } from '../context/day-context';
import type { Holdings } from '../context/holdings';
import { type Move, SourceIndex } from '../context/influence';
import { movementMoves, posted, postingRulesOf, unitsMoves } from '../context/moves';
import { Entitlements } from './entitlements';
import { compareInstruments } from './instruments';
import { reconcileRecords } from './record-area';
import { settlementCauses } from './settlement-causes';
import { reconcileTrades } from './trade-area';

/**
 * Matches every kind of record. Cash comes after trades and entitlements, because their breaks can explain a difference
 * in cash.
 */
export function matchRecords(context: DayContext, holdings: Holdings, recentDays: string[], rules: Rules) {
  const { carry, days, date, terms } = context;
  const tolerances = terms.tolerances ?? {};
  const postingRules = postingRulesOf(context);
  const notices = <A extends NoticeArea>(
    area: A,
    today: (side: Side) => RecordOf<A>[],
    movesOf: (record: RecordOf<A>) => Move[],
  ) => {
    const kind = NOTICE_KINDS[area];
    const open: OpenNotices = carry.notices ?? {};
    return reconcileRecords(context, open[area] ?? [], today, {
      kind,
      movesOf,
      match: (items) => matchNotices(kind, items),
    });
  };

  const trade = reconcileTrades(context);
  const bearsOnFund = actionFilter(context, holdings);
  const actions = notices(
    'corporate-action',
    (side) => days[side].records.actions.filter(bearsOnFund),
    () => [],
  );
  const instruments = compareInstruments(context, holdings, trade.findings);
  const causes = [...instruments, ...trade.findings, ...actions.findings];
  const entitlements = new Entitlements(context, holdings, causes, spanOf(carry.date, date, rules));

  // A date before the recent days gets a number far from any other, so its movements can match only those of the same
  // date.
  const dayNumber = (day: string) =>
    day > (recentDays[0] ?? '') ? recentDays.findIndex((recent) => recent >= day) : -Date.parse(day);
  const cash = reconcileRecords(context, carry.movements, (side) => days[side].records.movements, {
    kind: MOVEMENTS,
    movesOf: (movement) => movementMoves(movement, postingRules),
    match: (items) => matchMovements(items, dayNumber, tolerances['cash-movement'], carry.date),
    causesOf: settlementCauses(new SourceIndex([...causes, ...entitlements.own.values()]), rules.calendar),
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
      'expense',
      (side) => days[side].records.expenses,
      (record) => posted(expenseEntry(record, '', date).postings),
    ),
    distribution: notices(
      'distribution',
      (side) => days[side].records.distributions,
      (record) => posted(postingRules.distribution(record).postings),
    ),
    'side-pocket': notices(
      'side-pocket',
      (side) => days[side].records.pockets,
      (record) => posted(postingRules.pocket(record).postings),
    ),
  };
  return { areas, instruments, entitlements };
}

export type MatchedRecords = ReturnType<typeof matchRecords>;

/**
 * A feed may carry the whole market's corporate actions. This keeps those on a security that either book held, or that
 * has an open break which a late action could close.
 */
function actionFilter({ days, carry }: DayContext, holdings: Holdings): (action: ActionRecord) => boolean {
  const open =
    carry.notices?.['corporate-action']?.flatMap(({ manager, custodian }) => [...manager, ...custodian]) ?? [];
  const live = new Set(open.map(({ security }) => security));
  const heldAs = (side: Side, security: string) =>
    holdings.opening(side, security) !== 0n ||
    days[side].state.instruments?.some(
      (line) => line.pricedAs === security && holdings.opening(side, line.security) !== 0n,
    );
  return ({ security }) => live.has(security) || SIDES.some((side) => heldAs(side, security));
}
