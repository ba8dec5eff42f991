import type { Balances, RatesPublished } from '../../../../contracts/events/events';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import type { Terms } from '../../../../contracts/terms/terms';
import { groupBy } from '../../../base/collections';
import { abs, decimal, divide, format, multiply } from '../../decimal/decimal';
import type { Market } from '../../market/market';

/** Starts the id that a rate from a table is filed under, which tells it from a published one. */
const FROM_TABLE = 'table:';
const PLACES = [2, 4, 5, 6, 8, 12];

/**
 * The rates that a table's own amounts give, for the currencies that the book needs and was sent no rate for. Without
 * them, a fund that is fed only tables could not open a foreign account or class.
 */
export function tableRates(table: ValuationStatement, event: Balances, { rates, catalogue }: Market): RatesPublished[] {
  const { id, fund, date } = event;
  const terms: Terms = catalogue.terms;
  const defined = event.positions.map(({ security }) => catalogue.subject(security));
  const users = [
    ...terms.classes,
    ...(terms.cashAccounts ?? []),
    ...defined,
    ...(event.receivables ?? []),
    ...(event.payables ?? []),
  ];
  const wanted = new Set(users.map(({ currency }) => currency));
  const amounts = [
    ...table.balances.map(({ currency, local = '0', balance }) => ({
      currency,
      local: decimal(local),
      value: decimal(balance),
    })),
    ...table.positions.map(({ currency, local, marketValue }) => ({
      currency,
      local: decimal(local?.marketValue ?? '0'),
      value: decimal(marketValue),
    })),
  ];
  // A class's unit NAV has few digits, so it gives the rate only where no amount does.
  const classes = table.classes.map(({ currency, units = '0', unitNav = '0', netAssets = '0' }) => ({
    currency,
    local: multiply(decimal(units), decimal(unitNav)),
    value: decimal(netAssets),
  }));
  const usable = (list: typeof amounts) =>
    groupBy(
      list.filter(({ local, value }) => local * value > 0n),
      ({ currency = '' }) => currency,
    );
  const found = [...new Map([...usable(classes), ...usable(amounts)])].flatMap(([currency, own]) => {
    const held = rates.quotes.get(currency);
    const lacks = !held || (held.event.startsWith(FROM_TABLE) && held.date < date);
    const [largest] = own.toSorted((a, b) => Number(abs(b.value) - abs(a.value)));
    if (!largest || !lacks || !wanted.has(currency) || currency === terms.currency) return [];
    const tried = PLACES.map((places) => divide(largest.value, largest.local, places));
    const rate = tried.find((each) => own.every(({ local, value }) => multiply(local, each) === value)) ?? tried.at(-1);
    return rate ? [[currency, format(rate, 2)]] : [];
  });
  if (found.length === 0) return [];
  return [
    {
      id: FROM_TABLE + id,
      type: 'rates.published',
      fund,
      date,
      quote: terms.currency,
      rates: Object.fromEntries(found),
    },
  ];
}
