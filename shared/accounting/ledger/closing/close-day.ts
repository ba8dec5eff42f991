import type { BookFlag, BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import type { BookEvent } from '../../../../contracts/events/events';
import { methodOf } from '../../../../contracts/terms/terms';
import { orderBy } from '../../../base/collections';
import { decimal, money, sum } from '../../decimal/decimal';
import { marketOn, orNone, spanOf } from '../../market/market';
import { recordsOf } from '../../records/records';
import type { Rules } from '../../terms/rules';
import { dayRecords } from '../../trade-columns/day-records';
import { tableOfTrades } from '../../trade-columns/table-of-trades';
import type { TradeRows } from '../../trade-columns/trade-lines';
import { cashBalances, checkCashCurrencies } from '../cash';
import { accrueCashInterest } from '../cash-interest';
import { shareAmongClasses, unrealisedIn } from '../classes';
import { claimOf, claimsIn, rollDues } from '../dues';
import { recordEntries } from '../entries';
import { expenseEntry } from '../expenses';
import { type Entry, journalEntry, Ledger, movesNothing } from '../ledger';
import { stillWhole } from '../sub-accounts';
import { describedAs, draftFlags, reclassification, withCashOf } from '../table-accounts';
import { revalue, translate } from '../translation';
import { accrueFees } from './accrual';
import { balanceFlags } from './balance-flags';
import { checkDistributions } from './distributions';
import { realiseExchangeGains } from './historic-cost';
import { rollPockets } from './pockets';
import { confirmationFlags, netRegistrarCash } from './registrar';
import { Valuation } from './valuation';

export interface DayInput {
  fund: string;
  date: string;
  /** The events that stand, dated after the previous valuation day and up to this one, in any order. */
  events: readonly BookEvent[];
  /** The trades that came by the fast path, and so are not among `events`. */
  trades?: TradeRows;
  /** The event that the end-of-day entries name. */
  closingEvent: string;
  /** The flags raised while the events were selected. */
  flags: readonly BookFlag[];
}

/**
 * Closes one day: yesterday's book and the day's events give today's book and its journal. Throws `Unbookable` if that
 * would take a guess.
 */
export function closeDay(previous: BookState, input: DayInput, rules: Rules): ClosedDay {
  const { fund, date, events, closingEvent } = input;
  const terms = rules.terms.on(date);
  const banked = withCashOf(terms, previous.cash);
  checkCashCurrencies(previous.cash, banked);
  const span = spanOf(previous.date, date, rules);
  const market = marketOn(date, previous, events, rules);
  const { rates } = market;
  const { executed, others, flags } = recordsOf(events, banked);
  const trades = tableOfTrades(executed, market.catalogue, input.trades);
  const records = { trades: trades.summed(), ...others };

  const valuation = new Valuation(previous.positions, { span, closingEvent, market, ...records });
  const { positions, entitlements } = valuation;
  const accrual = accrueFees(previous, date, rules.terms, closingEvent);
  const expenses = [...(previous.spreading ?? []), ...records.expenses];
  const claims = [...previous.dues.map(claimOf), ...valuation.dues.map(claimOf), ...claimsIn(records)];
  const registrar = terms.registrar?.netted ? netRegistrarCash(claims, date, closingEvent) : { claims, entries: [] };

  const ledger = new Ledger(previous.accounts);
  const closingEntries: Entry[] = [];
  const post = (entries: readonly Entry[]) => {
    for (const entry of entries.filter((each) => !movesNothing(each))) {
      ledger.post(entry);
      closingEntries.push(entry);
    }
  };
  for (const entry of recordEntries(records, methodOf(terms))) ledger.post(translate(entry, rates));
  post(
    [
      ...valuation.entries,
      ...accrual.entries,
      ...accrueCashInterest(previous, { date, closingEvent, movements: records.movements }, rules.terms),
      ...expenses.map((record) => expenseEntry(record, previous.date, date)),
      ...registrar.entries,
    ].map((entry) => translate(entry, rates)),
  );
  post([reclassification(previous.positions, positions, closingEvent)]);
  post(revalue(ledger, positions, rates, closingEvent));
  post(
    realiseExchangeGains(previous.positions, { closingEvent, trades: records.trades, entitlements, positions, market }),
  );

  const { netAssets } = ledger;
  const opening = previous.positions;
  const aside = rollPockets(previous.pockets ?? [], { date, records, entitlements, opening, positions, rates, terms });
  const result = {
    netAssets: netAssets - sum(aside.pockets, (pocket) => decimal(pocket.netAssets)),
    unrealised: unrealisedIn(positions) - unrealisedIn(previous.positions),
    records,
    classFees: accrual.classFees,
    rates,
  };
  const { classes, entries } = shareAmongClasses(previous.classes, result, terms);
  post(entries);

  const accounts = ledger.balances();
  const carried = market.carried(positions);
  const distributions = checkDistributions(previous, { classes, ...carried }, records, terms, rules.calendar);
  const state: BookState = {
    date,
    netAssets: money(netAssets),
    classes,
    cash: describedAs(cashBalances(accounts), previous.cash),
    positions,
    ...carried,
    accounts,
    subAccounts: previous.subAccounts && orNone(stillWhole(previous.subAccounts, accounts)),
    dues: rollDues(registrar.claims, span),
    spreading: orNone(expenses.filter(({ until }) => until > date)),
    pockets: orNone(aside.pockets),
    plans: orNone(distributions.plans),
  };
  const day = { state, records, entitlements: orNone(entitlements) };
  return {
    fund,
    date,
    previousDate: previous.date,
    termsDigest: rules.terms.digestOn(date),
    method: methodOf(terms),
    ...day,
    records: dayRecords(() => trades, others),
    closingEntries: closingEntries.map(journalEntry),
    flags: [
      ...input.flags,
      ...[market, { flags }, valuation, aside, distributions].flatMap((part) => part.flags),
      ...draftFlags(state, terms, false),
      ...confirmationFlags(records.confirmations, terms, rules.calendar),
      ...balanceFlags(day, previous, valuation.flags, market, terms),
    ].sort(
      orderBy(
        ({ code }) => code,
        ({ subject }) => subject,
      ),
    ),
  };
}
