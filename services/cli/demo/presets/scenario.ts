import type { BookState, ClosedDay, Position } from '../../../../contracts/books/closed-day';
import type { CashMoved, TradeExecuted } from '../../../../contracts/events/events';
import type { Instrument, InstrumentKind } from '../../../../contracts/events/instruments';
import type { Terms } from '../../../../contracts/terms/terms';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { type Decimal, decimal, divide, format, money, multiply } from '../../../../shared/accounting/decimal/decimal';
import { sizeOf } from '../../../../shared/accounting/instruments/kinds/module';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import { append, must } from '../../../../shared/base/collections';
import { basisPoints } from '../model/amounts';
import type { BusinessDay } from '../model/business-day';
import type { DemoSettings } from '../model/options';
import type { Random } from '../model/random';
import { Market, type Quote } from './market';
import type { Profile } from './profiles';

type Task = (round: number) => void;

export interface Deal extends Pick<TradeExecuted, 'side' | 'counterparty' | 'broker' | 'settlementRate'> {
  quantity: Decimal;
  price: Decimal;
  /** Working days until it settles. */
  lag: number;
  /** The cost of dealing, in basis points. */
  costs?: number;
}

const BROKERS = ['North', 'South', 'East', 'West', 'River', 'Harbour'].map((name) => `${name} Brokers (fictional)`);

/** One made-up fund, run day by day. Its activities schedule tasks here, which read the book and record events. */
export class Scenario {
  readonly market: Market;
  readonly terms: Terms;
  /** The main holdings, which the daily orders trade. */
  readonly core: Instrument[] = [];
  /** The book at the last trading day's close. The registrar deals at its unit NAVs. */
  lastTradingClose: BookState | undefined;
  private today: BusinessDay | undefined;
  private tradingDays = 0;
  private serial = 900_000;
  private readonly recurringTasks: { period: number; first: number; task: Task }[] = [];
  private readonly oneOffTasks = new Map<number, (() => void)[]>();
  private readonly watchers: ((day: ClosedDay) => void)[] = [];
  private readonly turnover = BROKERS.map((name) => ({ name, total: 0n }));

  constructor(
    readonly rules: Rules,
    readonly profile: Profile,
    private readonly scope: readonly InstrumentKind[],
    readonly settings: DemoSettings,
    readonly random: Random,
  ) {
    this.terms = rules.terms.latest;
    this.market = new Market(this.terms, [...profile.currencies, ...(profile.stockConnect ? ['HKD'] : [])], random);
  }

  get day(): BusinessDay {
    return must(this.today, 'a day');
  }

  set day(day: BusinessDay) {
    this.today = day;
  }

  allows(kind: InstrumentKind): boolean {
    return this.scope.includes(kind);
  }

  /** Runs a task on trading day `first`, counted from 0, and every `period` trading days after. */
  every(period: number, first: number, task: Task): void {
    this.recurringTasks.push({ period, first, task });
  }

  later(tradingDays: number, task: () => void): void {
    append(this.oneOffTasks, this.tradingDays + tradingDays, task);
  }

  atEachClose(watcher: (day: ClosedDay) => void): void {
    this.watchers.push(watcher);
  }

  /** Runs the tasks that are due on this trading day. */
  runDueTasks(): void {
    for (const { period, first, task } of this.recurringTasks) {
      const since = this.tradingDays - first;
      if (since >= 0 && since % period === 0) task(since / period);
    }
    for (const task of this.oneOffTasks.get(this.tradingDays) ?? []) task();
    this.oneOffTasks.delete(this.tradingDays++);
  }

  recordClose(day: ClosedDay): void {
    if (this.rules.calendar.isTradingDay(day.date)) this.lastTradingClose = day.state;
    for (const watcher of this.watchers) watcher(day);
  }

  workingDay(count: number, from = this.day.date): string {
    return must(this.rules.calendar.shift(from, count), 'a working day');
  }

  /** The first trading day that is at least this many calendar days away, as far as the calendar knows. */
  expiry(days: number): string {
    const date = addDays(this.day.date, days);
    return this.rules.calendar.onOrAfter(date) ?? date;
  }

  /** `points` basis points of net assets, in a currency. */
  budget(points: number, currency?: string): Decimal {
    return divide(basisPoints(decimal(this.day.before.netAssets), points), this.market.rateOf(currency));
  }

  position(security: string): Position | undefined {
    return this.day.before.positions.find((each) => each.security === security);
  }

  /** The quantity at the last close. */
  held(security: string): Decimal {
    return decimal(this.position(security)?.quantity ?? '0');
  }

  /** Sends an instrument's reference data under a new code, and starts its prices. */
  define(fields: Omit<Instrument, 'security'>, quote?: Quote): Instrument {
    // No exchange has this suffix, so a made-up price cannot be taken for a real one.
    const security = `${++this.serial}.DEMO`;
    const { market, country } = this.profile;
    const name = `${fields.name ?? fields.kind} ${this.serial}`;
    const instrument = { security, issuer: `Issuer ${this.serial}`, market, country, tags: [], ...fields, name };
    this.market.instruments.set(security, instrument);
    if (quote) this.market.quotes.set(security, quote);
    this.day.record([{ type: 'instrument.defined', ...instrument }]);
    return instrument;
  }

  trade(instrument: Instrument, { quantity, price, lag, costs = 0, ...fields }: Deal): void {
    const { day } = this;
    const gross = multiply(sizeOf(instrument, quantity), price);
    const figures = { quantity: format(quantity), price: format(price, 2), fees: money(basisPoints(gross, costs)) };
    const common = { security: instrument.security, settleDate: this.workingDay(lag), broker: this.brokerFor(gross) };
    day.record([{ type: 'trade.executed', ref: day.name('X'), ...common, ...figures, ...fields }]);
  }

  /** Picks the broker with the least turnover so far, which spreads it evenly. */
  brokerFor(gross: Decimal): string {
    const least = this.turnover.reduce((a, b) => (b.total < a.total ? b : a));
    least.total += gross;
    return least.name;
  }

  /** The bank or margin account for a currency. */
  account(code: '1002' | '1031', currency = this.terms.currency): string {
    const fits = this.terms.cashAccounts?.find(
      (entry) => entry.code === code && (entry.currency ?? this.terms.currency) === currency,
    );
    return must(fits, `an account ${code} in ${currency}`).account;
  }

  /** Moves cash, under the bank's reference on both sides. */
  moveCash(purpose: CashMoved['purpose'], amount: Decimal, account = this.account('1002'), shareClass?: string): void {
    if (amount === 0n) return;
    const fields = { ref: this.day.name('K'), account, amount: money(amount), purpose };
    this.day.record([{ type: 'cash.moved', ...fields, ...(shareClass && { class: shareClass }) }]);
  }
}
