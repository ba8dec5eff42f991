import type { BookFlag, Due, Entitlement, Position } from '../../../../contracts/books/closed-day';
import type { ActionRecord, TradeRecord } from '../../../../contracts/books/records';
import { groupBy, sortedUnion } from '../../../base/collections';
import { ACCOUNT } from '../../chart/accounts';
import { type Decimal, decimal, format, money, sum } from '../../decimal/decimal';
import { closingFlows, openingFlows } from '../../instruments/entitlements';
import type { Flow, Holding, Span, Subject } from '../../instruments/kinds/module';
import { type HoldingPart, subAccount } from '../../instruments/modules';
import type { Market } from '../../market/market';
import { flowPostings, interestBought } from '../entries';
import {
  checkBookable,
  checkDraftPrice,
  checkRights,
  holdingFlags,
  takesOverDraft,
  tradeFlags,
} from '../holding-checks';
import { credit, debit, type Entry } from '../ledger';
import { afterTrades, afterTradesEitherWay, holdingOf, positionOf, turnoverOf, worthOf } from '../position';

interface ValuationDay {
  span: Span;
  closingEvent: string;
  trades: readonly TradeRecord[];
  actions: readonly ActionRecord[];
  market: Market;
}

/** One security's share of the holding sub-accounts while the day is booked, in its own currency. */
interface HoldingBalances extends Holding, Record<HoldingPart, Decimal> {
  subject: Subject;
  flows: Flow[];
  /** The position at the last close. */
  before?: Position;
}

/** Takes each holding through what it is entitled to, the day's trades and its maturity, and then values it. */
export class Valuation {
  readonly positions: Position[] = [];
  readonly entries: Entry[] = [];
  readonly entitlements: Entitlement[] = [];
  readonly dues: Due[] = [];
  readonly flags: BookFlag[] = [];
  private readonly bySecurity = new Map<string, HoldingBalances>();

  constructor(
    before: readonly Position[],
    private readonly day: ValuationDay,
  ) {
    for (const position of before) {
      const balances = this.balancesOf(position.security, position);
      const { marketValue, interest } = worthOf(position);
      Object.assign(balances, holdingOf(position), { interest });
      balances.valuation = marketValue - balances.cost;
      if (takesOverDraft(balances.subject, position)) this.moveFromShares(balances);
    }
    // All flows are worked out before any is applied, as one holding's flow can add to another holding.
    const opening = [...this.bySecurity.values()].map((balances) => ({
      balances,
      held: balances.quantity,
      flows: openingFlows(balances.subject, balances.quantity, day.actions, day.span),
    }));
    for (const { balances, held, flows } of opening) for (const flow of flows) this.apply(balances, held, flow);

    const traded = groupBy(day.trades, ({ security }) => security);
    for (const security of sortedUnion(this.bySecurity.keys(), traded.keys())) {
      this.close(this.balancesOf(security), traded.get(security) ?? []);
    }
  }

  private balancesOf(security: string, before?: Position): HoldingBalances {
    let balances = this.bySecurity.get(security);
    if (!balances) {
      const subject = this.day.market.catalogue.subject(security);
      checkBookable(subject, this.day.market, before);
      balances = { subject, quantity: 0n, cost: 0n, valuation: 0n, interest: 0n, flows: [], before };
      this.bySecurity.set(security, balances);
    }
    return balances;
  }

  /** A draft is booked where shares are, so it moves once reference data gives it another kind. */
  private moveFromShares(balances: HoldingBalances): void {
    const { module, instrument, event = '' } = balances.subject;
    if (module.code === ACCOUNT.shares) return;
    const postings = (['cost', 'valuation'] as const).flatMap((part) => [
      this.posting(balances, part, balances[part]),
      credit(ACCOUNT.shares, balances[part], part),
    ]);
    this.entries.push({ kind: 'reclassification', event, subject: instrument.security, postings });
  }

  private apply(balances: HoldingBalances, held: Decimal, flow: Flow): void {
    const { subject } = balances;
    const { security } = subject.instrument;
    const postings = flowPostings(subject, flow);
    for (const [changed, quantity] of flow.quantities) {
      const target = this.balancesOf(changed);
      if (flow.kind === 'rights') checkRights(target.subject, flow);
      target.quantity += quantity;
      if (flow.kind !== 'unlock' || target === balances) continue;
      postings.push(this.posting(target, 'cost', balances.cost), this.posting(balances, 'cost', -balances.cost));
      [target.cost, balances.cost] = [target.cost + balances.cost, 0n];
    }
    for (const { amount, currency, due, payDate, from } of flow.cash) {
      if (from !== 'income') balances[from] -= amount;
      this.dues.push({ kind: due, settleDate: payDate, amount: money(amount), currency });
    }
    balances.flows.push(flow);
    this.entries.push({ kind: 'entitlement', event: flow.event, subject: security, postings });
    this.entitlements.push({
      security,
      kind: flow.kind,
      event: flow.event,
      held: format(held),
      quantities: flow.quantities.map(([changed, quantity]) => ({ security: changed, quantity: format(quantity) })),
      amounts: flow.cash.map(({ amount, currency = subject.terms.currency, payDate }) => ({
        amount: money(amount),
        currency,
        payDate,
      })),
    });
  }

  private close(balances: HoldingBalances, trades: readonly TradeRecord[]): void {
    const { subject } = balances;
    const { module, close } = subject;
    const { span, closingEvent, market } = this.day;
    const { before } = balances;
    if (before?.inTable && !subject.event) checkDraftPrice(subject, before, trades.length > 0, span);
    const valueBefore = balances.cost + balances.valuation;
    const turnover = turnoverOf(trades);
    const bought = turnover.buy.cost - turnover.sell.cost;
    const opening = { quantity: balances.quantity, cost: balances.cost };
    balances.cost += module.atPar ? bought : turnover.buy.cost;
    if (module.interestCode) this.bookTradedInterest(balances, trades, turnover);

    let holding = (module.direction === 'long' ? afterTrades : afterTradesEitherWay)(opening, turnover);
    balances.quantity = holding.quantity;
    for (const flow of closingFlows(subject, holding.quantity, span)) {
      this.apply(balances, holding.quantity, flow);
      holding = { quantity: 0n, cost: 0n };
    }
    const worth = module.value(subject, holding, span.through);
    this.adjust(balances, 'cost', holding.cost, 'cost-of-sales', ACCOUNT.investmentIncome, closingEvent);
    const gain = worth.marketValue - holding.cost;
    this.adjust(balances, 'valuation', gain, 'valuation', ACCOUNT.fairValueGains, close?.event ?? closingEvent);
    if (module.interestCode) {
      this.adjust(balances, 'interest', worth.interest, 'interest', module.interestCode, closingEvent);
    }
    if (module.offset) {
      const amount = money(worth.marketValue - valueBefore - bought);
      this.dues.push({ kind: 'variation-margin', settleDate: span.payDay, amount, currency: subject.currency });
    }

    this.flags.push(...tradeFlags(subject, trades));
    const position = holding.quantity === 0n ? undefined : positionOf(subject, holding, worth, market.rates);
    if (position && before?.inTable) position.inTable = before.inTable;
    this.flags.push(...holdingFlags(subject, position, balances.flows, { span, market, actions: this.day.actions }));
    if (position) this.positions.push(position);
  }

  /** Interest within a full price is no part of cost or proceeds, so it is taken out of `turnover` too. */
  private bookTradedInterest(
    balances: HoldingBalances,
    trades: readonly TradeRecord[],
    turnover: Record<'buy' | 'sell', Holding>,
  ) {
    const { subject } = balances;
    balances.interest += sum(trades, interestBought);
    // A trade that states its interest pays it on top, so its price is a clean one.
    for (const trade of trades.filter(({ accruedInterest }) => !accruedInterest)) {
      const { within = 0n } = subject.module.interestIn?.(subject, decimal(trade.quantity), trade) ?? {};
      if (within === 0n) continue;
      turnover[trade.side].cost -= within;
      const amount = trade.side === 'buy' ? within : -within;
      balances.interest += amount;
      if (trade.side === 'buy') balances.cost -= within;
      const against =
        trade.side === 'buy'
          ? this.posting(balances, 'cost', -within)
          : debit(ACCOUNT.investmentIncome, within, '', subject.currency);
      const postings = [this.posting(balances, 'interest', amount), against];
      this.entries.push({ kind: 'interest', event: trade.event, subject: trade.security, postings });
    }
  }

  /** Brings one of a holding's sub-accounts to its closing figure. The difference is income. */
  private adjust(
    balances: HoldingBalances,
    part: HoldingPart,
    to: Decimal,
    kind: Entry['kind'],
    income: string,
    event: string,
  ): void {
    const change = to - balances[part];
    if (change === 0n) return;
    const { instrument, currency } = balances.subject;
    const postings = [this.posting(balances, part, change), credit(income, change, '', currency)];
    this.entries.push({
      kind,
      event,
      subject: instrument.security,
      postings: part === 'cost' ? postings.reverse() : postings,
    });
  }

  private posting({ subject: { module, currency } }: HoldingBalances, part: HoldingPart, amount: Decimal) {
    return debit(module.code, amount, subAccount(module, part), currency);
  }
}
