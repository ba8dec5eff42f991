import { bothSides } from '../../../../../contracts/primitives';
import { type Decimal, sum } from '../../../../../shared/accounting/decimal/decimal';
import type { Holding, Subject } from '../../../../../shared/accounting/instruments/kinds/module';
import { holdingOf } from '../../../../../shared/accounting/ledger/position';
import type { Rates } from '../../../../../shared/accounting/market/rates';
import type { Cause } from '../context/finding';
import type { Holdings, PositionPair } from '../context/holdings';
import { type Influence, type InfluenceSource, idsOf, type Move, type SourceIndex } from '../context/influence';
import { holdingAccountsReached } from '../context/moves';
import type { Currencies } from './currencies';
import type { PositionExplanation } from './plain-position';

/** All that a holding's value depends on. */
interface Inputs extends Holding {
  subject: Subject;
  rates: Rates;
}

export interface ValuationContext {
  date: string;
  holdings: Holdings;
  currencies: Currencies;
  sources: SourceIndex<InfluenceSource>;
  /** The break in the security's reference data, if there is one. */
  definition?: Cause;
  /** The position break that already stands for the price that this holding is valued at. */
  priceOwner?: InfluenceSource;
}

/** The value in the fund's currency, in the parts that a book rounds. */
function partsOf({ subject, rates, ...holding }: Inputs, date: string): Decimal[] {
  if (holding.quantity === 0n) return [0n, 0n, 0n];
  const { marketValue, interest } = subject.module.value(subject, holding, date);
  return [marketValue, interest, holding.cost].map((amount) => rates.convert(amount, subject.currency));
}

/**
 * Explains a difference in any holding but a plain share. It changes the custodian's inputs to the manager's one cause
 * at a time: rates, reference data, price, and each break's quantity. Each cause is credited with the change in value
 * that its step makes, rounded as a book would, so the parts add up to the fen. What has no other cause goes to `own`.
 */
export function explainValuedPosition(
  held: PositionPair,
  own: Influence,
  context: ValuationContext,
): PositionExplanation {
  const { date, holdings, currencies, sources, definition, priceOwner } = context;
  const { security } = held;
  const subjects = holdings.subjects(security);
  const wanted = { ...holdingOf(held.manager), subject: subjects.manager, rates: currencies.manager };
  let inputs: Inputs = { ...holdingOf(held.custodian), subject: subjects.custodian, rates: currencies.custodian };
  const causes = new Set<InfluenceSource>();

  const step = (source: InfluenceSource | undefined, change: Partial<Inputs>) => {
    const worth = (sign: bigint) => {
      const { module, currency } = inputs.subject;
      const parts = partsOf(inputs, date);
      const moves: Move[] = [
        ['held', module.code, sign * sum(parts.slice(0, 2), (part) => part)],
        ...holdingAccountsReached(module, currency),
      ];
      return { parts: `${module.code} ${parts.join()}`, moves };
    };
    const before = worth(-1n);
    inputs = { ...inputs, ...change };
    const after = worth(1n);
    if (before.parts === after.parts) return;
    (source?.influence ?? own).move([...before.moves, ...after.moves]);
    if (source) causes.add(source);
  };

  for (const { cause, rates } of currencies.steps) step(cause, { rates });
  // Different reference data can select another security's price or another source's. That change is credited to the
  // reference data.
  const priceAs = holdings.catalogues.custodian.closeFor(subjects.manager.instrument);
  const sameKind = subjects.manager.module === subjects.custodian.module;
  const close = !definition
    ? subjects.custodian.close
    : sameKind
      ? (priceAs ?? subjects.custodian.close)
      : subjects.manager.close;
  step(definition, { subject: { ...subjects.manager, close } });
  const closes = bothSides((side) => (side === 'manager' ? subjects.manager.close : close)?.price ?? null);
  const closesAgree = closes.manager === closes.custodian;
  step(priceOwner, { subject: subjects.manager });

  const moving = sources.concerning('quantity', security);
  for (const source of moving) {
    const { influence } = source;
    const [quantity = 0n, paid = 0n] = [influence.on('quantity').get(security), influence.on('paid').get(security)];
    step(source, { quantity: inputs.quantity + quantity, cost: inputs.cost + paid });
    influence.move(holdingAccountsReached(subjects.manager.module, subjects.manager.currency));
    causes.add(source);
  }
  if (definition) causes.add(definition);
  if (priceOwner && !closesAgree) causes.add(priceOwner);

  // The cost that sales have taken out is in no break's figures, but it follows from those breaks, so the last one gets
  // it.
  const covered = inputs.quantity === wanted.quantity;
  step(covered ? (moving.at(-1) ?? definition) : undefined, wanted);
  const accounted = covered && (closesAgree || priceOwner !== undefined) && !own.matters;
  return { effect: 0n, closes: closesAgree ? undefined : closes, causes: accounted ? idsOf([...causes]) : [] };
}
