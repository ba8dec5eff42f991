import type { Position } from '../../../../contracts/books/closed-day';
import type { Balances } from '../../../../contracts/events/events';
import { type Decimal, decimal, divide, format, money, multiply, ONE } from '../../decimal/decimal';
import type { Subject, Worth } from '../../instruments/kinds/module';
import type { Rates } from '../../market/rates';

type Stated = Balances['positions'][number];

const PLACES = [2, 4, 6, 8, 12, 18];
/** Large, so that rounding to the fen does not show in what one unit of price is worth. */
const LARGE_PRICE = 10n ** 12n * ONE;

/** The first of `likely`, and then the shortest price, for which quantity × price is the value. */
export function priceGiving(quantity: Decimal, value: Decimal, ...likely: Decimal[]): string | undefined {
  if (quantity === 0n) return undefined;
  const candidates = [...likely, ...PLACES.map((places) => divide(value, quantity, places))];
  const found = candidates.find((price) => price >= 0n && multiply(quantity, price) === value);
  return found === undefined ? undefined : format(found, 2);
}

/** Converting back can miss by a cent, so yesterday's figure is kept if it still gives the amount. */
export function inOwnCurrency(amount: Decimal, currency: string | undefined, rates: Rates, before?: string): Decimal {
  if (before !== undefined && rates.convert(decimal(before), currency) === amount) return decimal(before);
  return divide(amount, rates.of(currency));
}

/** A row of a valuation table, read with the book's own reference data. */
export class TableHolding {
  readonly interest: Decimal;
  private readonly cost: Decimal;

  constructor(
    readonly stated: Stated,
    readonly subject: Subject,
    private readonly day: { date: string; rates: Rates },
    before?: Position,
  ) {
    const { cost, foreign } = stated;
    const { currency } = subject;
    this.cost =
      currency && foreign
        ? decimal(foreign.cost)
        : inOwnCurrency(decimal(cost), currency, day.rates, before?.local?.cost);
    this.interest = this.worthAt(ONE).interest;
  }

  worthAt(price: Decimal): Worth {
    const { subject, stated, day } = this;
    const close = { security: stated.security, price: format(price), date: day.date, event: '', market: false };
    return subject.module.value(
      { ...subject, close },
      { quantity: decimal(stated.quantity), cost: this.cost },
      day.date,
    );
  }

  /** The position at the price that gives a market value, which is in the fund's currency and without interest. */
  at(marketValue: Decimal): Stated {
    const { stated, subject, interest } = this;
    const { currency, module } = subject;
    const { rates } = this.day;
    const local = currency && stated.foreign && decimal(stated.foreign.marketValue);
    const gives = (price: Decimal) => {
      const worth = this.worthAt(price).marketValue;
      return price >= 0n && (worth === local || rates.convert(worth, currency) === marketValue);
    };
    // Every kind's value is linear in its price, so two points solve for the price.
    const atNil = this.worthAt(0n).marketValue;
    const slope = divide(this.worthAt(LARGE_PRICE).marketValue - atNil, LARGE_PRICE, 18);
    const wanted = local || divide(marketValue, rates.of(currency), 18);
    const solved = slope === 0n ? [] : PLACES.map((places) => divide(wanted - atNil, slope, places));
    const quoted = stated.quote === undefined ? [] : [decimal(stated.quote)];
    // Some tables show only a future's gain as its value, so the quoted price is used for its contract value.
    const price = (module.offset ? quoted[0] : undefined) ?? [...quoted, ...solved].find(gives);
    return {
      security: stated.security,
      quantity: stated.quantity,
      cost: money(this.cost),
      price: format(price ?? [...solved.slice(2), ...quoted].find((each) => each >= 0n) ?? 0n, 2),
      value: money(module.offset ? 0n : marketValue + rates.convert(interest, currency)),
    };
  }
}
