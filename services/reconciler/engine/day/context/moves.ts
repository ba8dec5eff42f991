import { isBalanceSheet } from '../../../../../contracts/books/chart';
import type { MovementRecord, TradeRecord, UnitsRecord } from '../../../../../contracts/books/records';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { decimal } from '../../../../../shared/accounting/decimal/decimal';
import type { Flow, InstrumentModule, Subject } from '../../../../../shared/accounting/instruments/kinds/module';
import { isHoldingAccount, moduleOf } from '../../../../../shared/accounting/instruments/modules';
import {
  couponPassed,
  flowPostings,
  owedFor,
  POSTING_RULES,
  type PostingRules,
  settlesIn,
} from '../../../../../shared/accounting/ledger/entries';
import { type Posting, subAccountKey } from '../../../../../shared/accounting/ledger/ledger';
import { dealt, nettingPostings } from '../../../../../shared/accounting/ledger/unit-entries';
import type { DayContext } from './day-context';
import type { Move } from './influence';

/** Records are posted by the method that the day's report names. */
export const postingRulesOf = ({ days }: DayContext): PostingRules => POSTING_RULES[days.manager.method];

export const dueKey = (kind: string, currency: string | undefined, date: string): string =>
  `${kind} ${currency ?? ''} ${date}`;

/** Holdings are left out: their balances follow from quantities and prices, and not from what was posted. */
export const posted = (postings: readonly Posting[]): Move[] =>
  postings.flatMap((posting): Move[] => {
    const { code, detail, amount, currency } = posting;
    if (isHoldingAccount(code, detail)) return [];
    if (!currency) return [['account', code, amount]];
    const own: Move = isBalanceSheet(code) ? ['foreign', subAccountKey(posting), amount] : ['touched', code, amount];
    return [own, ['touched', ACCOUNT.exchangeGains, 0n]];
  });

/** The accounts that any difference in a holding can reach. */
export const holdingAccountsReached = (
  { code, interestCode }: InstrumentModule,
  currency: string | undefined,
): Move[] =>
  [code, ACCOUNT.fairValueGains, ACCOUNT.investmentIncome, interestCode, currency && ACCOUNT.exchangeGains].flatMap(
    (touched): Move[] => (touched ? [['touched', touched, 0n]] : []),
  );

export function tradeMoves(trade: TradeRecord, rules: PostingRules): Move[] {
  const sign = trade.side === 'buy' ? 1n : -1n;
  const moves: Move[] = [
    ...posted(rules.trade(trade).postings),
    ['quantity', trade.security, sign * decimal(trade.quantity)],
    ['paid', trade.security, sign * decimal(trade.gross)],
    ['due', dueKey('settlement', settlesIn(trade), trade.settleDate), owedFor(trade)],
  ];
  const module = moduleOf(trade.instrument);
  if (module.interestCode) moves.push(...holdingAccountsReached(module, trade.currency));
  if (trade.couponDate) moves.push(['due', dueKey('coupon', trade.currency, trade.couponDate), -couponPassed(trade)]);
  return moves;
}

export const movementMoves = (movement: MovementRecord, rules: PostingRules): Move[] => [
  ...posted(rules.movement(movement).postings),
  ['cash', movement.account, decimal(movement.amount)],
];

/** `nettedThrough` is the day reconciled, for a fund that nets registrar cash. */
export function unitsMoves(record: UnitsRecord, rules: PostingRules, nettedThrough = ''): Move[] {
  const isNetted = record.kind === 'redemption' && record.settleDate <= nettedThrough;
  return [
    ...posted(rules.units(record).postings),
    ...(isNetted ? posted(nettingPostings(dealt(record, 'amount'), record.currency)) : []),
    ['units', record.class, dealt(record, 'units')],
  ];
}

export const flowMoves = (subject: Subject, flow: Flow): Move[] => [
  ...posted(flowPostings(subject, flow)),
  ...flow.quantities.map(([security, quantity]): Move => ['quantity', security, quantity]),
  ...flow.cash.map(({ due, currency, payDate, amount }): Move => ['due', dueKey(due, currency, payDate), amount]),
];
