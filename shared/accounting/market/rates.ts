import type { BookFlag, FxQuote } from '../../../contracts/books/closed-day';
import type { RatesPublished } from '../../../contracts/events/events';
import type { Terms } from '../../../contracts/terms/terms';
import { indexBy, orderBy } from '../../base/collections';
import { type Decimal, decimal, divide, multiply, ONE, respell } from '../decimal/decimal';
import { Unbookable } from '../events/unbookable';

const DOLLAR = 'USD';
const CROSS_PLACES = 12;

/** Converts to the fund's currency, for which no currency is named. */
export class Rates {
  readonly quotes: ReadonlyMap<string, FxQuote>;

  constructor(quotes: Iterable<FxQuote> = []) {
    this.quotes = indexBy(quotes, ({ currency }) => currency);
  }

  /** The currencies whose quotes give this one's rate: its own, and the dollar's if it is crossed. */
  legsOf(currency: string): string[] {
    return this.quotes.get(currency)?.perUsd ? [currency, DOLLAR] : [currency];
  }

  of(currency: string | undefined): Decimal {
    if (currency === undefined) return ONE;
    const found = this.quotes.get(currency);
    if (!found) {
      const remedy = 'send it in a rates.published event, in "rates" or, if it is crossed, in "perUsd"';
      throw new Unbookable('rate', `there has been no exchange rate for ${currency} that the terms can use; ${remedy}`);
    }
    return found.perUsd ? divide(this.of(DOLLAR), decimal(found.quote), CROSS_PLACES) : decimal(found.quote);
  }

  convert(amount: Decimal, currency: string | undefined): Decimal {
    return currency === undefined || amount === 0n ? amount : multiply(amount, this.of(currency));
  }
}

/** Brings the quotes up to date. `published` is in rising order of precedence. */
export function latestRates(before: readonly FxQuote[], published: readonly RatesPublished[], terms: Terms) {
  const quotes = indexBy(before, ({ currency }) => currency);
  const flags = new Map<string, BookFlag>();
  const direct = terms.valuation?.directRates;
  for (const { id: event, date, fund, quote = 'CNY', rates = {}, perUsd = {} } of published) {
    const market = fund === undefined;
    const take = (currency: string, text: string, crossed?: true) => {
      const next = { currency, quote: respell(text, 2), perUsd: crossed, date, event, market };
      const rival = quotes.get(currency);
      if (rival?.date === date && crossed && !rival.perUsd) return;
      if (rival?.date !== date || rival.market !== market || rival.perUsd !== crossed) flags.delete(currency);
      else if (rival.quote !== next.quote)
        flags.set(currency, { code: 'contradiction', subject: currency, value: event });
      quotes.set(currency, next);
    };
    // A dollar fund's crosses have only one leg.
    const dollarFund = terms.currency === DOLLAR;
    for (const [currency, text] of Object.entries(perUsd)) {
      if (currency === DOLLAR || currency === terms.currency || direct?.includes(currency)) continue;
      take(currency, text, true);
      if (dollarFund) take(DOLLAR, '1');
    }
    for (const [currency, text] of Object.entries(quote === terms.currency ? rates : {})) {
      if (currency !== terms.currency && direct?.includes(currency) !== false) take(currency, text);
    }
  }
  return { quotes: [...quotes.values()].sort(orderBy(({ currency }) => currency)), flags: [...flags.values()] };
}
