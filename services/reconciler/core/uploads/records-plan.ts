import type { Definition } from '../../../../contracts/books/closed-day';
import type { CashStatement, StatedTrade, TradesStatement } from '../../../../contracts/files/statements';
import { brokerNote } from '../../../../contracts/wording/broker-notes';
import { abs, decimal, divide, format, money, multiply } from '../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import { cashOfTrade } from '../../../../shared/formats/list/trades';
import { refOf } from '../../engine/tables/stated-records';
import { sameAccount } from '../../engine/tables/subjects';
import { BrokerCash, rowsOf } from './broker-cash';
import type { Planning } from './planning';

const RATE_PLACES = 14;

export function planMovements(
  plan: Planning,
  movements: CashStatement['movements'],
  account: string,
  origin: string,
): void {
  for (const movement of movements) {
    const { date, amount, ref = '', purpose = 'unclassified' } = movement;
    const fields = { date, ref, account, amount };
    plan.drafts.push({
      scope: `cash ${account}`,
      place: refOf(movement, origin),
      event:
        purpose === 'settlement'
          ? { type: 'settlement.completed', ...fields }
          : { type: 'cash.moved', ...fields, purpose },
    });
  }
  const unclassified = movements.filter(({ purpose }) => !purpose).length;
  if (unclassified > 0)
    plan.note('unclassified', `movements with no purpose, which are held in suspense: ${unclassified}`);
}

/** The reference data that either book has closed a day with. That of the file's own book wins. */
export function definitionsOf({ states, options }: Planning): Map<string, Definition> {
  const books = [...Object.values(states), options.book && states[options.book]];
  return new Map(books.flatMap((state) => state?.instruments ?? []).map((each) => [each.security, each]));
}

export function planTrades(plan: Planning, statement: TradesStatement, origin: string): void {
  const { trades, others, account = '' } = statement;
  const definitions = definitionsOf(plan);
  for (const trade of trades) {
    const { date, security, side, quantity, price, amount, fees, ref = '', orderRef } = trade;
    const settleDate = trade.settleDate ?? plan.rules.calendar.after(date) ?? date;
    const definition = definitions.get(security);
    const event = {
      type: 'trade.executed',
      date,
      ref,
      security,
      side,
      quantity,
      price,
      // A list of fills with no amounts gives quantity × price, which lacks a contract's multiplier.
      amount:
        definition?.multiplier && decimal(amount) === multiply(decimal(quantity), decimal(price)) ? undefined : amount,
      fees,
      settleDate,
      orderRef,
      accruedInterest: definition && moduleOf(definition.kind).interestCode ? trade.accruedInterest : undefined,
      ...(definition?.currency === 'HKD' && inHongKongDollars(trade)),
    } as const;
    plan.drafts.push({ scope: `trades ${account}`, place: refOf(trade, origin), event });
  }
  if (trades.some(({ settleDate }) => !settleDate))
    plan.note('settle-date', 'a trade with no settle date settles on the next trading day');
  const contracts = trades.filter(({ security, multiplier }) => multiplier && !definitions.has(security));
  if (contracts.length > 0) {
    plan.doubt(
      'contract-undefined',
      `rows ${rowsOf(contracts)} are futures or options, and with no reference data a book would take them for shares`,
    );
  }
  planCash(plan, statement, definitions, origin);
  if (others.length > 0)
    plan.doubt('rows-left-out', `rows ${rowsOf(others)} are no trade and move no cash, so a book cannot take them`);
}

/** A Stock Connect trade as a book keeps it: in HKD, with the rate that makes it owe the statement's own cash. */
function inHongKongDollars(trade: StatedTrade) {
  if (!trade.settlementRate) return undefined;
  const amount = multiply(decimal(trade.quantity), decimal(trade.price));
  const fees = divide(decimal(trade.fees), decimal(trade.settlementRate));
  const paid = trade.side === 'buy' ? amount + fees : amount - fees;
  const rate = paid === 0n ? trade.settlementRate : format(abs(divide(decimal(cashOfTrade(trade)), paid, RATE_PLACES)));
  return { amount: money(amount), fees: money(fees), settlementRate: rate };
}

function planCash(
  plan: Planning,
  statement: TradesStatement,
  definitions: Map<string, Definition>,
  origin: string,
): void {
  const { movements, account: stated, closing } = statement;
  // A list of fills says nothing of cash. A statement of account gives each trade's, or a running balance.
  const paid = statement.trades.filter(({ net }) => net !== undefined || closing !== undefined);
  const [currency, second] = new Set([...movements, ...paid].flatMap((row) => row.currency ?? []));
  const known =
    closing !== undefined && stated && [...plan.cashAccounts.keys()].some((name) => sameAccount(name, stated));
  if (!plan.options.cashAccount && !known) {
    if (movements.length > 0) {
      const message = `rows ${rowsOf(movements)} move cash and would be left out; give cashAccount to book them`;
      plan.doubt('movements-left-out', message);
    }
    if (paid.length > 0) plan.notes.push(brokerNote('trade-cash-left-out', rowsOf(paid)));
    return;
  }
  if (second) {
    plan.refuse(
      'currency-differs',
      `the file moves cash in ${currency} and in ${second}, and an account has one currency`,
    );
    return;
  }
  const account = plan.cashAccountFor(stated, true, currency);
  if (!account) return;
  const cash = new BrokerCash(plan, account, origin);
  for (const trade of paid) {
    const { security, name = security, settleDate } = trade;
    const amount = decimal(cashOfTrade(trade));
    // With no reference data the book owes just the value and the fees, so any more cash has no explanation.
    const owed = definitions.has(security)
      ? amount
      : decimal(cashOfTrade({ ...trade, net: undefined, accruedInterest: '0' }));
    // A running balance shows that the broker has moved the cash by the row's own date.
    const row = { ...trade, date: closing === undefined ? (settleDate ?? trade.date) : trade.date, narrative: name };
    cash.move(row, owed, 'settlement');
    cash.move(row, amount - owed, 'unclassified', { part: ' rest' });
  }
  cash.bookAll(movements);
  noteEnds(plan, statement, account);
}

/** Warns where booking every row would still not bring the account to the statement's balance. */
function noteEnds(plan: Planning, { trades, movements, opening, gap }: TradesStatement, account: string): void {
  if (gap) plan.notes.push(brokerNote('balance-gap', gap));
  const book = plan.options.book && plan.states[plan.options.book];
  if (!book || opening === undefined || [...trades, ...movements].some(({ date }) => date <= book.date)) return;
  const booked = book.cash.find((each) => each.account === account)?.balance ?? '0.00';
  if (decimal(booked) !== decimal(opening)) plan.notes.push(brokerNote('opening-differs', opening, booked));
}
