import { bothSides } from '../../../../../contracts/primitives';
import type { Difference } from '../../../../../contracts/reports/report';
import { decimal, money, sum } from '../../../../../shared/accounting/decimal/decimal';
import { indexBy, sortedUnion } from '../../../../../shared/base/collections';
import { tolerates } from '../../matching/tolerance';
import type { Carry } from '../context/carry';
import type { DayContext } from '../context/day-context';
import type { Cause } from '../context/finding';
import { figuresOf, type Holdings, type PositionPair, positionPair } from '../context/holdings';
import { Influence, type InfluenceSource, type SourceIndex } from '../context/influence';
import { holdingAccountsReached } from '../context/moves';
import type { Currencies } from './currencies';
import { explainPlainPosition } from './plain-position';
import type { Prices } from './prices';
import { explainValuedPosition } from './valued-position';

/** What has been worked out before positions are compared. */
interface Upstream {
  holdings: Holdings;
  prices: Prices;
  currencies: Currencies;
  sources: SourceIndex<InfluenceSource>;
  instruments: readonly Cause[];
  /** For each position, the difference in entitlements that no other break accounts for. */
  entitled: ReadonlyMap<string, InfluenceSource>;
  openingDifferences: Carry['shadows'];
}

function valuesOf(held: PositionPair): Difference[] {
  const figures = bothSides((side) => figuresOf(held[side]));
  const isForeign = held.manager.local ?? held.custodian.local;
  return (['quantity', 'cost', 'marketValue', 'accruedInterest', 'localCost', 'localValue', 'localInterest'] as const)
    .filter((field) => isForeign || !field.startsWith('local'))
    .map((field) => ({ field, manager: figures.manager[field], custodian: figures.custodian[field] }));
}

/** The difference in a position's entitlements, shown on the side that is owed more. */
function entitlementsOf({ influence }: InfluenceSource): Difference {
  const amount = influence.fixedEffect + sum(influence.on('foreign').values(), (part) => part);
  return {
    field: 'entitlements',
    manager: money(amount > 0n ? amount : 0n),
    custodian: money(amount < 0n ? -amount : 0n),
  };
}

/** A finding for each position that differs. Its `effect` leaves out what is in its influence, which is added later. */
export function comparePositions(context: DayContext, upstream: Upstream): Cause[] {
  const { holdings, prices, currencies, sources, entitled } = upstream;
  const differedFromTheStart = new Set(upstream.openingDifferences.map(({ security }) => security));
  const definitions = indexBy(upstream.instruments, ({ key }) => key);
  const tolerance = context.terms.tolerances?.position;
  const priceOf = (security: string) => holdings.subjects(security).manager.close?.security ?? security;
  const priceOwners = new Map<string, InfluenceSource>();

  // A listed security goes before those that are priced off it, so that a wrong close is one root cause under its name.
  const securities = sortedUnion(
    holdings.differing.map(({ security }) => security),
    entitled.keys(),
  );
  const isListed = new Set(securities.filter((security) => priceOf(security) === security));
  return [...isListed, ...securities.filter((security) => !isListed.has(security))].map((security) => {
    const held = positionPair(holdings.positions, security);
    const own = entitled.get(security);
    const values = own ? [...valuesOf(held), entitlementsOf(own)] : valuesOf(held);
    const influence = own?.influence ?? new Influence();
    const definition = definitions.get(security);
    const priceOwner = priceOwners.get(priceOf(security));
    const isPlain = holdings.isPlain(security);
    const { effect, closes, causes } = isPlain
      ? explainPlainPosition(held, sources, prices)
      : explainValuedPosition(held, influence, {
          date: context.date,
          holdings,
          currencies,
          sources,
          definition,
          priceOwner,
        });

    const causedBy = own || differedFromTheStart.has(security) ? [] : causes;
    const finding = context.balanceFinding(
      'position',
      security,
      closes ? [{ field: 'close', ...closes }, ...values] : values,
      causedBy,
    );
    if (closes && !priceOwner) priceOwners.set(priceOf(security), { id: finding.id, influence });
    const { module, currency } = holdings.subjects(security).manager;
    if (isPlain || causedBy.length === 0) influence.move(holdingAccountsReached(module, currency));
    const figures = bothSides((side) => figuresOf(held[side]));
    const withinTolerance = (['cost', 'marketValue', 'accruedInterest'] as const).every((field) =>
      tolerates(tolerance, decimal(figures.manager[field]), decimal(figures.custodian[field])),
    );
    return {
      ...finding,
      influence,
      effect,
      withinTolerance: withinTolerance && !own,
      material: held.manager.quantity !== held.custodian.quantity,
    };
  });
}
