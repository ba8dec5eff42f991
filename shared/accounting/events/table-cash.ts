import type { Balances } from '../../../contracts/events/events';
import type { LeafBalance, ValuationStatement } from '../../../contracts/files/statements';
import { CASH_CODES } from '../chart/accounts';
import { decimal } from '../decimal/decimal';

type Cash = Balances['cash'][number];

const worth = ({ balance, value = balance }: Cash) => decimal(value);

const TESTS: ((item: Cash, leaf: LeafBalance) => boolean)[] = [
  ({ inTable }, { account, name }) => inTable?.account === account && inTable.name === name,
  (item, { account, name }) => !item.inTable && [account, name].includes(item.account),
  (item) => !item.inTable,
];

/** Finds the row of the table that each cash account is. The two have equal values. Nil balances need no partner. */
export function pairCash(cash: readonly Cash[], { balances }: ValuationStatement) {
  const rows = new Set(balances.filter(({ code }) => CASH_CODES.includes(code)));
  const paired = new Map<Cash, LeafBalance>();
  for (const test of TESTS) {
    for (const item of cash.filter((each) => !paired.has(each))) {
      const leaf = [...rows].find((each) => test(item, each) && decimal(each.balance) === worth(item));
      if (leaf && rows.delete(leaf)) paired.set(item, leaf);
    }
  }
  return {
    paired,
    onlyInEvent: cash.filter((item) => !paired.has(item) && worth(item) !== 0n),
    onlyInTable: [...rows].filter(({ balance }) => decimal(balance) !== 0n),
  };
}
