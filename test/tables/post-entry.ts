import type { ValuationStatement } from '../../contracts/files/statements';
import type { EntryLine } from '../../contracts/reports/causes';
import { plus } from '../../services/cli/demo/tables/model';
import { decimal, format, money } from '../../shared/accounting/decimal/decimal';

/** A table's holdings, balances and units after an accountant has posted these lines to it. */
export function withPosted(stated: ValuationStatement, lines: readonly EntryLine[]): ValuationStatement {
  const table = structuredClone(stated);
  for (const { account, name, code, debit = '0', credit = '0', security, ...line } of lines) {
    const amount = money(decimal(debit) - decimal(credit));
    const place = { account, name, code, row: 0 };
    if (line.units) {
      table.units = plus(table.units, line.units);
      for (const own of table.classes) if (own.class === line.class) own.units = plus(own.units, line.units);
    } else if (security) {
      // A gain is posted to the account numbered 99 beside the holding's own, and is part of its value.
      const own = line.part === 'gain' ? account.replace(/^(\d{6})99/, (_, above) => `${above}01`) : account;
      const held = findOrAdd(table.positions, (each) => each.security === security && each.account.startsWith(own), {
        ...place,
        account: own,
        security,
        quantity: '0',
        cost: '0.00',
        marketValue: '0.00',
      });
      held.quantity = format(decimal(held.quantity) + decimal(line.quantity ?? '0'));
      held.marketValue = plus(held.marketValue, amount);
      if (line.part === 'cost') held.cost = plus(held.cost, amount);
    } else if (code < '4') {
      const leaf = findOrAdd(table.balances, (each) => each.account === account && each.name === name, {
        ...place,
        balance: '0.00',
      });
      leaf.balance = plus(leaf.balance, amount);
    }
  }
  // An entry has no prices, and no amounts in a foreign currency.
  const positions = table.positions.filter((held) => [held.quantity, held.cost, held.marketValue].some(decimal));
  return { ...table, positions: positions.map(({ price: _, local: __, shadowValue: ___, ...held }) => held) };
}

function findOrAdd<T>(items: T[], test: (item: T) => boolean, blank: T): T {
  const found = items.find(test);
  if (!found) items.push(blank);
  return found ?? blank;
}
