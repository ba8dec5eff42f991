import { bothSides } from '../../../../contracts/primitives';
import { type Decimal, sum } from '../../../../shared/accounting/decimal/decimal';
import type { Holding, Subject } from '../../../../shared/accounting/instruments/kinds/module';
import { holdingOf } from '../../../../shared/accounting/ledger/position';
import type { Rates } from '../../../../shared/accounting/market/rates';
import type { Currencies } from './currencies';
import type { Cause } from './finding';
import type { Held, Holdings } from './holdings';
import { type Influence, idsOf, type Move, type Source, type Sources } from './influence';
import { holdingTouches } from './moves';
import type { Explained } from './plain-position';

/** All that a holding's value depends on. */
interface Inputs extends Holding {
  subject: Subject;
  rates: Rates;
}

export interface Valuing {
  date: string;
  holdings: Holdings;
  currencies: Currencies;
  sources: Sources<Source>;
  /** The break in the security's reference data, if there is one. */
  definition?: Cause;
  /** The position break that already stands for the price that this holding is valued at. */
  priceOwner?: Source;
}

/** The value in the fund's currency, in the parts that a book rounds. */
function partsOf({ subject, rates, ...holding }: Inputs, date: string): Decimal[] {
  if (holding.quantity === 0n) return [0n, 0n, 0n];
  const { marketValue, interest } = subject.module.value(subject, holding, date);
  return [marketValue, interest, holding.cost].map((amount) => rates.convert(amount, subject.currency));
}

/**
 * Explains any holding but a plain share. The custodian's inputs are changed to the manager's one cause at a time:
 * rates, reference data, price, and each break's quantity. Each cause takes what its change makes of the value, rounded as
 * a book would, so the parts add up to the fen. `own` gets what is the position's own.
 */
export function explainValuedPosition(held: Held, own: Influence, valuing: Valuing): Explained {
  const { date, holdings, currencies, sources, definition, priceOwner } = valuing;
  const { security } = held;
  const subjects = holdings.subjects(security);
  const wanted = { ...holdingOf(held.manager), subject: subjects.manager, rates: currencies.manager };
  let inputs: Inputs = { ...holdingOf(held.custodian), subject: subjects.custodian, rates: currencies.custodian };
  const causes = new Set<Source>();

  const step = (source: Source | undefined, change: Partial<Inputs>) => {
    const worth = (sign: bigint) => {
      const { module, currency } = inputs.subject;
      const parts = partsOf(inputs, date);
      const moves: Move[] = [
        ['held', module.code, sign * sum(parts.slice(0, 2), (part) => part)],
        ...holdingTouches(module, currency),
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
  // Other reference data can mean another security's price, or another source's, and that is the reference data's doing.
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
    influence.move(holdingTouches(subjects.manager.module, subjects.manager.currency));
    causes.add(source);
  }
  if (definition) causes.add(definition);
  if (priceOwner && !closesAgree) causes.add(priceOwner);

  // What sales have taken out of cost is not in any break's figures, but follows from them.
  const covered = inputs.quantity === wanted.quantity;
  step(covered ? (moving.at(-1) ?? definition) : undefined, wanted);
  const accounted = covered && (closesAgree || priceOwner !== undefined) && !own.matters;
  return { effect: 0n, closes: closesAgree ? undefined : closes, causes: accounted ? idsOf([...causes]) : [] };
}
