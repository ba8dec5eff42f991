import type { ClosedDay, Due, JournalEntry } from '../../../contracts/books/closed-day';
import type { DayRecords, MovementRecord, TradeRecord } from '../../../contracts/books/records';
import type { Method } from '../../../contracts/terms/methods';
import { ACCOUNT, FUTURES_OFFSET } from '../chart/accounts';
import { type Decimal, decimal, multiply } from '../decimal/decimal';
import type { Flow, Subject } from '../instruments/kinds/module';
import { moduleOf, subAccount } from '../instruments/modules';
import { Rates } from '../market/rates';
import { credit, debit, type Entry, journalEntry, type Posting } from './ledger';
import { translate } from './translation';
import { distributionEntry, pocketEntry, unitsEntry } from './unit-entries';

const signed = ({ side }: TradeRecord, figure: string | undefined): Decimal =>
  figure === undefined ? 0n : side === 'buy' ? decimal(figure) : -decimal(figure);

/** What a trade costs in its own currency. A future costs only its fees. */
const paidFor = (trade: TradeRecord): Decimal =>
  (moduleOf(trade.instrument).offset ? 0n : signed(trade, trade.gross)) +
  signed(trade, trade.accruedInterest) +
  decimal(trade.fees);

/** What a trade leaves owing, in `settlesIn`. Positive is owed to the fund. */
export const owedFor = (trade: TradeRecord): Decimal =>
  trade.settlementRate ? -multiply(paidFor(trade), decimal(trade.settlementRate)) : -paidFor(trade);

export const settlesIn = ({ currency, settlementRate }: TradeRecord): string | undefined =>
  settlementRate ? undefined : currency;

/** The coupon that a buyer will be booked but not paid, or a seller paid but not booked. */
export const couponPassed = (trade: TradeRecord): Decimal => signed(trade, trade.exCoupon);

/** The interest that a trade adds to its holding's accrual. */
export const interestBought = (trade: TradeRecord): Decimal =>
  signed(trade, trade.accruedInterest) + couponPassed(trade);

/** A sale's proceeds go to investment income whole. Its cost follows once a day, when the average is known. */
function tradeEntry(trade: TradeRecord): Entry {
  const { currency, side } = trade;
  const module = moduleOf(trade.instrument);
  const [gross, paid] = [signed(trade, trade.gross), paidFor(trade)];
  const postings = [
    side === 'buy' || module.atPar
      ? debit(module.code, gross, subAccount(module, 'cost'), currency)
      : debit(ACCOUNT.investmentIncome, gross, '', currency),
    debit(ACCOUNT.transactionCosts, decimal(trade.fees), '', currency),
  ];
  if (module.offset) postings.push(credit(module.code, gross, FUTURES_OFFSET, currency));
  if (module.interestCode) {
    postings.push(
      debit(module.code, interestBought(trade), subAccount(module, 'interest'), currency),
      credit(ACCOUNT.interestReceivable, couponPassed(trade), '', currency),
    );
  }
  if (trade.settlementRate) {
    const owed = owedFor(trade);
    postings.push(
      credit(ACCOUNT.exchangeGains, paid, '', currency),
      credit(ACCOUNT.exchangeGains, owed),
      debit(ACCOUNT.settlement, owed),
    );
  } else postings.push(credit(ACCOUNT.settlement, paid, '', currency));
  return { kind: 'trade', event: trade.event, subject: trade.ref, postings };
}

type Account = readonly [code: string, detail?: string];

/** Where each kind of due is owed. */
export const OWED_IN: Record<Due['kind'], Account> = {
  settlement: [ACCOUNT.settlement],
  subscription: [ACCOUNT.subscriptionsReceivable],
  redemption: [ACCOUNT.redemptionsPayable],
  'registrar-net': [ACCOUNT.subscriptionsReceivable],
  dividend: [ACCOUNT.dividendsReceivable],
  coupon: [ACCOUNT.interestReceivable],
  'variation-margin': [ACCOUNT.derivatives, FUTURES_OFFSET],
  distribution: [ACCOUNT.distributionsPayable],
  'side-pocket': [ACCOUNT.otherPayables],
};

const CONTRA_ACCOUNT: Record<MovementRecord['purpose'], Account> = {
  ...OWED_IN,
  interest: [ACCOUNT.interestIncome],
  'bank-charge': [ACCOUNT.otherExpenses],
  'management-fee': [ACCOUNT.managementFeePayable],
  'custody-fee': [ACCOUNT.custodyFeePayable],
  'sales-service-fee': [ACCOUNT.salesServiceFeePayable],
  // Held in suspense, so that cash of unknown purpose never moves the NAV.
  unclassified: [ACCOUNT.otherReceivables],
  transfer: [ACCOUNT.otherReceivables, 'in transit'],
  exchange: [ACCOUNT.exchangeGains],
  'redemption-fee': [ACCOUNT.redemptionFeesPayable],
  expense: [ACCOUNT.accruedExpenses],
  prepaid: [ACCOUNT.prepaid],
  tax: [ACCOUNT.taxesPayable],
  'other-income': [ACCOUNT.otherIncome],
};

/** What a movement pays for. Where registrar cash is netted, all of it goes to the one net amount. */
export const paysFor = ({ purpose, netted }: MovementRecord): MovementRecord['purpose'] =>
  netted ? 'registrar-net' : purpose;

function contraOf(movement: MovementRecord): Account {
  if (movement.accrued) return [ACCOUNT.interestReceivable, movement.account];
  const account = CONTRA_ACCOUNT[paysFor(movement)];
  return movement.purpose === 'sales-service-fee' ? [account[0], movement.class] : account;
}

function movementEntry(movement: MovementRecord): Entry {
  const { account, currency } = movement;
  const amount = decimal(movement.amount);
  const [code, detail] = contraOf(movement);
  const postings = [debit(movement.code, amount, account, currency), credit(code, amount, detail, currency)];
  return { kind: 'cash', event: movement.event, subject: movement.ref, postings };
}

/** The cash that a holding gives becomes owed to the fund. */
export const flowPostings = ({ module }: Subject, { cash }: Flow): Posting[] =>
  cash.flatMap(({ amount, currency, due, from }) => [
    debit(OWED_IN[due][0], amount, OWED_IN[due][1], currency),
    from === 'income'
      ? credit(ACCOUNT.investmentIncome, amount, '', currency)
      : credit(module.code, amount, subAccount(module, from), currency),
  ]);

const FIRST_RULES = {
  trade: tradeEntry,
  movement: movementEntry,
  units: unitsEntry,
  distribution: distributionEntry,
  pocket: pocketEntry,
};
export type PostingRules = typeof FIRST_RULES;

/** How each method posts a record. These entries are derived whenever a day is read, so a released rule cannot change. */
export const POSTING_RULES: Record<Method, PostingRules> = { 1: FIRST_RULES, 2: { ...FIRST_RULES } };

/** The entries that follow from one record each, not yet translated. */
export function* recordEntries(records: DayRecords, method: Method): Generator<Entry> {
  const rules = POSTING_RULES[method];
  // `closeDay` posts expenses and corporate actions among the closing entries.
  const { trades, movements, confirmations, distributions, pockets, expenses, actions, ...unposted } = records;
  unposted satisfies Record<string, never>;
  for (const trade of trades) yield rules.trade(trade);
  for (const movement of movements) yield rules.movement(movement);
  for (const confirmation of confirmations) yield rules.units(confirmation);
  for (const distribution of distributions) if (distribution.amount) yield rules.distribution(distribution);
  for (const pocket of pockets) if (pocket.amount) yield rules.pocket(pocket);
}

/** A day's whole journal, by its own method. An entry that follows from one record is not stored a second time. */
export function journalOf({ records, method, state, closingEntries }: ClosedDay): JournalEntry[] {
  const rates = new Rates(state.rates);
  const derived = Array.from(recordEntries(records, method), (entry) => journalEntry(translate(entry, rates)));
  return [...derived, ...closingEntries];
}
