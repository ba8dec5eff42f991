import type { Balances } from '../../../../contracts/events/events';
import type { ValuationStatement } from '../../../../contracts/files/statements';
import { Currency } from '../../../../contracts/primitives';
import { groupBy, must } from '../../../base/collections';
import { fits } from '../../../base/schema';
import { abs, decimal } from '../../decimal/decimal';
import { pairCash } from '../../events/table-cash';
import { holdingInTable } from '../../instruments/drafts';

/** The balances, with what the table says of each cash account and holding. `home` is the fund's currency. */
export function describedBy(table: ValuationStatement, event: Balances, home: string): Balances {
  const { paired } = pairCash(event.cash, table);
  const cash = event.cash.map((item) => {
    const leaf = paired.get(item);
    if (!leaf) return item;
    const { account, name, code, term, currency } = leaf;
    const within = item.inTable?.within;
    const abroad = fits(Currency, currency) && currency !== home && { currency };
    return { ...item, inTable: { account, name, code, ...abroad, ...(term && { term }), ...(within && { within }) } };
  });
  const rows = groupBy(table.positions, ({ security }) => security);
  const positions = event.positions.map((stated) => {
    const own = rows.get(stated.security);
    if (!own) return stated;
    const [largest] = own.toSorted((a, b) => Number(abs(decimal(b.marketValue)) - abs(decimal(a.marketValue))));
    return { ...stated, inTable: holdingInTable(must(largest, 'a row'), home) };
  });
  return { ...event, cash, positions };
}
