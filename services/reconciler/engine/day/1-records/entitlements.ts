import { type RecordArea, type RecordOf, recordsIn } from '../../../../../contracts/books/record-areas';
import type { ActionRecord } from '../../../../../contracts/books/records';
import { bothSides, SIDES, type Side } from '../../../../../contracts/primitives';
import { type Decimal, decimal, sum } from '../../../../../shared/accounting/decimal/decimal';
import { closingFlows, openingFlows } from '../../../../../shared/accounting/instruments/entitlements';
import type { Flow, Span, Subject } from '../../../../../shared/accounting/instruments/kinds/module';
import { indexBy, sortedUnion } from '../../../../../shared/base/collections';
import type { EntitlementShare } from '../context/carry';
import type { DayContext } from '../context/day-context';
import type { Cause } from '../context/finding';
import type { Holdings } from '../context/holdings';
import { Influence, type InfluenceSource, type Move, SourceIndex } from '../context/influence';
import { flowMoves, holdingAccountsReached } from '../context/moves';

/** What a holding's entitlements depend on. */
interface Inputs {
  subject: Subject;
  actions: readonly ActionRecord[];
  quantity: Decimal;
}

type FlowsOf = (inputs: Inputs) => Flow[];

/**
 * Finds the cause of each difference in dividends, coupons, bonus shares and maturities. It changes the custodian's
 * inputs to the manager's one cause at a time, and credits each cause with the difference that its step makes, so the
 * parts add up to the fen. The parts are carried to later days, since a coupon stays in the books once it is booked.
 */
export class Entitlements {
  /**
   * For each security, the difference that no other cause accounts for. It belongs to the security's position break.
   */
  readonly own = new Map<string, InfluenceSource>();
  private readonly shares = new Map<string, { cause?: string; security: string; influence: Influence }>();
  private readonly byId: Map<string, Cause>;

  constructor(
    private readonly context: DayContext,
    private readonly holdings: Holdings,
    private readonly causes: readonly Cause[],
    span: Span,
  ) {
    this.byId = indexBy(causes, ({ id }) => id);
    for (const { cause, security, influence } of context.carry.entitled ?? []) {
      this.credit(security, cause === undefined ? undefined : this.byId.get(cause), new Influence(influence).moves());
    }
    const entitled = (matured: boolean) =>
      sortedUnion(
        SIDES.flatMap((side) => context.days[side].entitlements ?? [])
          .filter(({ kind }) => (kind === 'maturity') === matured)
          .map(({ security }) => security),
      );
    this.explain(entitled(false), 'opening', ({ subject, quantity, actions }) =>
      openingFlows(subject, quantity, actions, span),
    );
    this.explain(entitled(true), 'closing', ({ subject, quantity }) => closingFlows(subject, quantity, span));
    for (const [security, { influence }] of this.own) if (!influence.matters) this.own.delete(security);
  }

  /**
   * The shares to carry. One whose amounts are all zero is kept while the holding differs, as it may explain the cost.
   */
  carried(): EntitlementShare[] {
    const differingHoldings = new Set(this.holdings.differing.map(({ security }) => security));
    const inCost = (influence: Influence) =>
      [...influence.on('quantity').keys()].some((held) => differingHoldings.has(held));
    return [...this.shares.values()]
      .filter(({ cause, influence }) => influence.matters || (cause !== undefined && inCost(influence)))
      .map((share) => ({ ...share, influence: share.influence.stored() }));
  }

  private explain(securities: readonly string[], when: 'opening' | 'closing', flowsOf: FlowsOf): void {
    if (securities.length === 0) return;
    const sources = new SourceIndex<InfluenceSource>([...this.causes, ...this.own.values()]);
    // All quantities are read before any is changed, because one holding's entitlement can be units of another.
    const parts = securities.map((security) =>
      sources.concerning('quantity', security).map((source) => ({
        source,
        quantity:
          (source.influence.on('quantity').get(security) ?? 0n) -
          (when === 'opening' ? this.tradedToday(source, security) : 0n),
      })),
    );
    securities.forEach((security, index) => {
      const subjects = this.holdings.subjects(security);
      const { manager, custodian } = bothSides((side) => ({
        subject: subjects[side],
        actions: this.context.days[side].records.actions,
        quantity: when === 'opening' ? this.holdings.opening(side, security) : this.beforeMaturity(side, security),
      }));
      const movesOf = (inputs: Inputs) => flowsOf(inputs).flatMap((flow) => flowMoves(inputs.subject, flow));
      let inputs: Inputs = custodian;
      const step = (source: InfluenceSource | undefined, change: Partial<Inputs>) => {
        const before = movesOf(inputs);
        inputs = { ...inputs, ...change };
        const moves = new Influence().move(movesOf(inputs)).move(before, -1n).moves();
        if (moves.every(([, , amount]) => amount === 0n)) return;
        const kept = moves.filter(([facet, , amount]) => amount !== 0n || facet === 'touched');
        this.credit(security, source, [
          ...kept,
          ...holdingAccountsReached(inputs.subject.module, inputs.subject.currency),
        ]);
      };

      const definition = this.causes.find(({ area, key }) => area === 'instrument' && key === security);
      step(definition, { subject: { ...manager.subject, close: custodian.subject.close ?? manager.subject.close } });
      step(undefined, { subject: manager.subject });
      for (const cause of this.causes.filter(({ area }) => area === 'corporate-action')) {
        const today = bothSides((side) => this.today('corporate-action', cause, side));
        const kept = inputs.actions.filter(
          (action) => !today.custodian.some(({ ref, date }) => ref === action.ref && date === action.date),
        );
        step(cause, { actions: [...kept, ...today.manager] });
      }
      for (const { source, quantity } of parts[index] ?? []) step(source, { quantity: inputs.quantity + quantity });
      step(undefined, manager);

      // When locked shares are released, their cost moves to the listed security. So the breaks that changed that cost
      // concern the listed security too.
      const { pricedAs } = manager.subject.instrument;
      if (!pricedAs || !flowsOf(manager).some(({ kind }) => kind === 'unlock')) return;
      for (const { source } of parts[index] ?? []) this.credit(security, source, [['quantity', pricedAs, 0n]]);
    });
  }

  private beforeMaturity(side: Side, security: string): Decimal {
    const ended = this.context.days[side].entitlements?.find(
      (each) => each.security === security && each.kind === 'maturity',
    );
    return ended ? decimal(ended.held) : this.holdings.closing(side, security);
  }

  private today<A extends RecordArea>(area: A, source: InfluenceSource, side: Side): RecordOf<A>[] {
    const cause = this.byId.get(source.id);
    return cause ? recordsIn(area, cause, side).filter(({ date }) => date > this.context.carry.date) : [];
  }

  private tradedToday(source: InfluenceSource, security: string): Decimal {
    const { manager, custodian } = bothSides((side) =>
      sum(this.today('trade', source, side), (trade) => {
        if (trade.security !== security) return 0n;
        return trade.side === 'buy' ? decimal(trade.quantity) : -decimal(trade.quantity);
      }),
    );
    return manager - custodian;
  }

  /** Adds moves to a cause's influence. With no cause, they go to the security's own position break. */
  private credit(security: string, source: InfluenceSource | undefined, moves: readonly Move[]): void {
    const cause = source && this.byId.get(source.id);
    const owner = cause ? security : ([...this.own].find(([, own]) => own === source)?.[0] ?? security);
    // A position's own quantity is compared afresh each day, so it needs no carrying.
    const kept = cause ? moves : moves.filter(([facet, key]) => facet !== 'quantity' || key !== owner);
    (cause ?? this.ownOf(owner)).influence.move(kept);
    const key = `${cause?.id}\n${owner}`;
    const share = this.shares.get(key) ?? { cause: cause?.id, security: owner, influence: new Influence() };
    this.shares.set(key, share);
    share.influence.move(kept);
  }

  private ownOf(security: string): InfluenceSource {
    const source = this.own.get(security) ?? {
      id: this.context.balanceIdentity('position', security).id,
      influence: new Influence(),
    };
    this.own.set(security, source);
    return source;
  }
}
