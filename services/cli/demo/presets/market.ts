import type { Instrument, PriceSource } from '../../../../contracts/events/instruments';
import type { Terms } from '../../../../contracts/terms/terms';
import {
  type Decimal,
  decimal,
  divide,
  format,
  integer,
  mulDiv,
  ONE,
} from '../../../../shared/accounting/decimal/decimal';
import { groupBy, must } from '../../../../shared/base/collections';
import type { Fields } from '../model/business-day';
import type { Random } from '../model/random';

export interface Quote {
  price: Decimal;
  /** Without one, the price is not published. */
  source?: PriceSource;
  places: number;
  /** The most that it moves in a day, in basis points. */
  swing: number;
  /** The level that the price stays near. Without it, the price follows the share market. */
  anchor?: (date: string) => Decimal;
}

/** Yuan for one unit, or for a crossed currency its units for one dollar. */
const RATES = { USD: '7.1500', HKD: '0.91500', EUR: '7.8200', SGD: '1.3450' };
const FLOOR = decimal('0.5');

const moved = (price: Decimal, points: number, places: number): Decimal =>
  mulDiv(price, integer(10_000 + points), integer(10_000), places);

/** The true prices and exchange rates. */
export class Market {
  readonly quotes = new Map<string, Quote>();
  readonly instruments = new Map<string, Instrument>();
  private readonly rates = new Map<string, Decimal>();

  constructor(
    private readonly terms: Terms,
    currencies: readonly string[],
    private readonly random: Random,
  ) {
    for (const [currency, rate] of Object.entries(RATES)) {
      if (currencies.includes(currency)) this.rates.set(currency, decimal(rate));
    }
  }

  priceOf(security: string): Decimal {
    return must(this.quotes.get(security), `a price of ${security}`).price;
  }

  /** Adjusts a share's price on an ex-date. */
  reprice(security: string, numerator: Decimal, denominator: Decimal): void {
    const quote = must(this.quotes.get(security), `a price of ${security}`);
    quote.price = mulDiv(quote.price, numerator, denominator, quote.places);
  }

  /** The fund's currency for one unit. */
  rateOf(currency: string | undefined): Decimal {
    if (currency === undefined || currency === this.terms.currency) return ONE;
    const quote = must(this.rates.get(currency), `a rate of ${currency}`);
    return this.isDirect(currency) ? quote : divide(this.rateOf('USD'), quote, 8);
  }

  move(date: string): void {
    const { random } = this;
    for (const [currency, rate] of this.rates) this.rates.set(currency, moved(rate, random.between(-25, 25), 5));
    const trend = random.between(-70, 78);
    for (const quote of this.quotes.values()) {
      const { price, anchor, swing, places } = quote;
      const step = random.between(-swing, swing);
      if (anchor) quote.price = moved(anchor(date), step, places);
      else quote.price = moved(price, price < FLOOR ? swing : step + trend, places);
    }
  }

  /** The day's rates, and its prices in an event for each source. */
  published(): Fields[] {
    const figures = (entries: [string, Decimal][]) =>
      Object.fromEntries(entries.map(([name, figure]) => [name, format(figure, 2)]));
    const events: Fields[] = [];
    for (const [direct, rates] of groupBy(this.rates, ([currency]) => this.isDirect(currency))) {
      events.push({ type: 'rates.published', [direct ? 'rates' : 'perUsd']: figures(rates) });
    }
    for (const [source, quotes] of groupBy(this.quotes, ([, quote]) => quote.source)) {
      const prices = figures(quotes.map(([security, { price }]) => [security, price]));
      if (source) events.push({ type: 'prices.published', source, prices });
    }
    return events;
  }

  dropMatured(date: string): void {
    for (const [security, { maturity }] of this.instruments) {
      if (!maturity || maturity > date) continue;
      this.instruments.delete(security);
      this.quotes.delete(security);
    }
  }

  private isDirect(currency: string): boolean {
    return this.terms.valuation?.directRates?.includes(currency) ?? true;
  }
}
