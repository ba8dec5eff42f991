import type { BookState, ClosedDay, Position } from '../../../../../../contracts/books/closed-day';
import type { TradeRecord } from '../../../../../../contracts/books/records';
import type { Instrument, InstrumentKind } from '../../../../../../contracts/events/instruments';
import { ACCOUNT } from '../../../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal, sum } from '../../../../../../shared/accounting/decimal/decimal';
import { draftDefinition } from '../../../../../../shared/accounting/instruments/drafts';
import { moduleOf } from '../../../../../../shared/accounting/instruments/modules';
import { totalsOf } from '../../../../../../shared/accounting/ledger/views';
import { Rates } from '../../../../../../shared/accounting/market/rates';
import { indexBy } from '../../../../../../shared/base/collections';
import { contractsInTable, loansInTable } from './from-table';

/** The fields of a holding or a trade that a limit's filter tests. */
export interface Item {
  security: string;
  kind: InstrumentKind;
  currency: string;
  instrument?: Instrument;
  /** Set if it comes from a valuation table that does not show its kind, and has no reference data. */
  unidentified?: boolean;
  /** Set if `instrument` is drafted from a valuation table, so that what it leaves out is unknown. */
  drafted?: boolean;
  /** Set if it is known only to be a contract of one of these kinds, or of none that the limits know. */
  mayBe?: readonly InstrumentKind[];
  /** Below zero for a short holding or a sale. */
  quantity: Decimal;
}

export interface Holding extends Item {
  position: Position;
  unpriced: boolean;
}

export interface Deal extends Item {
  trade: TradeRecord;
  /** What was held at the close before. */
  opening: Decimal;
}

/** What trades leave owing in one currency, valued in the fund's. Positive is owed to the fund. */
export interface Unsettled {
  net: Decimal;
  /** The part of it that is not due by this close. */
  later: Decimal;
}

/** One book at one close, as the limits see it. Side pockets are left out of its figures. */
export interface Portfolio {
  date: string;
  netAssets: Decimal;
  totalAssets: Decimal;
  nonCashAssets: Decimal;
  previousNetAssets: Decimal;
  unsettled: Unsettled[];
  cash: { account: string; code: string; value: Decimal }[];
  holdings: Holding[];
  /** What is in side pockets. The fund still owns it, so it counts toward a share of an issue. */
  pocketed: Holding[];
  /** The day's trades. Undefined if the day comes from a valuation table, which lists none. */
  deals: Deal[] | undefined;
  instruments: ReadonlyMap<string, Instrument>;
  /** Converts into the fund's currency. The book has a rate for everything that it holds or has traded. */
  convert(amount: Decimal, currency: string): Decimal;
}

const OVER_THE_COUNTER: readonly InstrumentKind[] = ['option', 'fx-forward'];
const LISTED_LINE = ['issuer', 'market', 'country'] as const;

/**
 * Indexes reference data by security. A locked-up line or a right inherits its listed share's tags, and also its
 * issuer, market and country where it gives none.
 */
export function instrumentsOf(...states: { instruments?: readonly Instrument[] }[]): Map<string, Instrument> {
  const all: Map<string, Instrument> = indexBy(
    states.flatMap(({ instruments }) => instruments ?? []),
    ({ security }) => security,
  );
  for (const [security, own] of all) {
    const listed = all.get(moduleOf(own.kind).describedBy(own) ?? '');
    if (!listed) continue;
    const inherited = Object.fromEntries(LISTED_LINE.map((key) => [key, own[key] ?? listed[key]]));
    all.set(security, { ...own, ...inherited, tags: listed.tags?.concat(own.tags ?? []) ?? own.tags });
  }
  return all;
}

/** As in the book, a security with no reference data is a share in the fund's currency. */
export function itemOf(security: string, quantity: Decimal, instruments: Portfolio['instruments'], currency: string) {
  const instrument = instruments.get(security);
  const kind = instrument?.kind ?? 'share';
  return { security, quantity, instrument, kind, currency: instrument?.currency ?? currency } satisfies Item;
}

const inPockets = ({ pockets = [] }: BookState) => sum(pockets, ({ netAssets }) => decimal(netAssets));

function unsettledIn({ date, accounts, dues }: BookState, rates: Rates): Unsettled[] {
  const later = dues.filter(({ kind, settleDate = date }) => kind === 'settlement' && settleDate > date);
  const owed = accounts.filter(({ code }) => code === ACCOUNT.settlement);
  return [...new Set([...owed, ...later].map(({ currency }) => currency))].map((currency) => ({
    net: sum(owed, (account) => (account.currency === currency ? decimal(account.balance) : 0n)),
    later: sum(later, (due) => (due.currency === currency ? rates.convert(decimal(due.amount), currency) : 0n)),
  }));
}

export function portfolioOf(day: ClosedDay, previous: BookState, currency: string): Portfolio {
  const { state } = day;
  const instruments = instrumentsOf(previous, state);
  const rates = new Rates(state.rates);
  const before = indexBy(previous.positions, ({ security }) => security);
  const unpriced = new Set(day.flags.filter(({ code }) => code === 'missing-price').map(({ subject }) => subject));
  const draftedAs = (position: Position | undefined): Partial<Item> => {
    const instrument = position && !instruments.has(position.security) && draftDefinition(position, day.date, currency);
    if (!instrument) return {};
    return {
      instrument,
      kind: instrument.kind,
      currency: instrument.currency,
      drafted: true,
      unidentified: !position.inTable?.kind,
    };
  };
  const dealOf = (trade: TradeRecord): Deal => ({
    ...itemOf(trade.security, decimal(trade.quantity) * (trade.side === 'buy' ? 1n : -1n), instruments, currency),
    ...draftedAs(before.get(trade.security)),
    trade,
    opening: decimal(before.get(trade.security)?.quantity ?? '0'),
  });
  const holdings = [...state.positions, ...loansInTable(state)].map(
    (position): Holding => ({
      ...itemOf(position.security, decimal(position.quantity), instruments, currency),
      position,
      unidentified: day.stated && !instruments.has(position.security),
      ...draftedAs(position),
      unpriced: unpriced.has(position.security),
    }),
  );
  for (const position of contractsInTable(state)) {
    const item = itemOf(position.security, decimal(position.quantity), instruments, currency);
    holdings.push({ ...item, kind: 'option', mayBe: OVER_THE_COUNTER, position, unpriced: false });
  }
  const cash = [
    ...state.cash
      .filter(({ inTable }) => !inTable?.term)
      .map(({ account, code, balance, value }) => ({ account, code, value: decimal(value ?? balance) })),
    ...(state.pockets ?? []).map(({ pocket, realised }) => ({
      account: pocket,
      code: ACCOUNT.bank,
      value: -decimal(realised),
    })),
  ];
  const totalAssets = decimal(totalsOf(state).totalAssets) - inPockets(state);
  return {
    date: day.date,
    netAssets: decimal(state.netAssets) - inPockets(state),
    totalAssets,
    nonCashAssets: totalAssets - sum(cash, ({ value }) => value),
    previousNetAssets: decimal(previous.netAssets) - inPockets(previous),
    unsettled: unsettledIn(state, rates),
    cash,
    holdings: holdings.filter(({ position }) => !position.pocket),
    pocketed: holdings.filter(({ position }) => position.pocket),
    deals: day.stated ? undefined : day.records.trades.map(dealOf),
    instruments,
    convert: (amount, from) => rates.convert(amount, from === currency ? undefined : from),
  };
}
