import type { Balances } from '../../../../contracts/events/events';
import type { LeafBalance, ValuationStatement } from '../../../../contracts/files/statements';
import { Name } from '../../../../contracts/primitives';
import { ACCOUNT, CASH_CODES, cashCurrency, foreign } from '../../../../shared/accounting/chart/accounts';
import { mainFirst } from '../../../../shared/accounting/chart/main-account';
import { isHoldingAccount } from '../../../../shared/accounting/instruments/modules';
import { quoted } from '../../../../shared/base/input-error';
import { fits } from '../../../../shared/base/schema';
import type { Planning } from './planning';

const USUAL_NAMES = new Map<string, string>([
  [ACCOUNT.bank, 'bank'],
  [ACCOUNT.reserve, 'reserve'],
  [ACCOUNT.margin, 'margin'],
]);

const onlyOf = <T>(items: readonly T[]): T | undefined => (items.length === 1 ? items[0] : undefined);

/** Gives each of a table's cash rows an account of its own in the book. */
export function cashOfTable(plan: Planning, { balances }: ValuationStatement): Balances['cash'] {
  const terms = plan.rules.terms.latest;
  const leaves = balances.filter(({ code }) => CASH_CODES.includes(code));
  const names = new Map<LeafBalance, string>();
  const isFree = (name: string) => ![...names.values()].includes(name);
  const give = (choose: (leaf: LeafBalance) => (string | undefined)[]) => {
    for (const leaf of mainFirst(leaves).filter((each) => !names.has(each))) {
      const name = choose(leaf).find((each) => each !== undefined && isFree(each));
      if (name !== undefined) names.set(leaf, name);
    }
  };

  give(({ code, account, name }) => plan.accountsOf(code).filter((each) => each === account || each === name));
  const named = new Set(names.keys());
  const before = plan.states[plan.options.book ?? 'manager']?.cash ?? [];
  for (const fields of [['account', 'name'], ['name'], ['account']] as const) {
    give((leaf) =>
      before
        .filter(({ code, inTable }) => code === leaf.code && !inTable?.term === !leaf.term)
        .flatMap(({ account, inTable }) => (fields.every((field) => inTable?.[field] === leaf[field]) ? account : [])),
    );
  }

  const others = leaves.filter((leaf) => !named.has(leaf) && !leaf.term);
  const claimed = [...named].map((leaf) => names.get(leaf));
  /** The account that a book would have the row's money in, if it did not keep the row apart. */
  const usualFor = (leaf: LeafBalance): string | undefined => {
    if (!others.includes(leaf)) return undefined;
    const { code, currency } = leaf;
    const inCurrency = (wanted?: string) =>
      plan.accountsOf(code).filter((each) => cashCurrency(each, terms) === wanted);
    const known = [inCurrency(foreign(currency, terms)), inCurrency()].find(({ length }) => length > 0) ?? [];
    const chosen = onlyOf(known.filter((each) => !claimed.includes(each))) ?? onlyOf(known);
    // With several rows and several accounts to choose from, a guess could hide cash that is in the wrong one.
    const alone = others.filter((each) => each.code === code).length === 1 && known.includes('bank');
    return chosen ?? (known.length > 1 && code === ACCOUNT.bank && !alone ? undefined : USUAL_NAMES.get(code));
  };
  const isInCurrencyOf = (account: string, leaf: LeafBalance) =>
    cashCurrency(account, terms) === foreign(leaf.currency, terms);
  give((leaf) => [usualFor(leaf)].filter((account) => account && isInCurrencyOf(account, leaf)));
  give(({ code, account, name, row }) =>
    [account, `${account} ${name}`, `row ${row}`].filter(
      (each) => fits(Name, each) && !isHoldingAccount(code, each) && !plan.accountsOf().includes(each),
    ),
  );

  return leaves.map((leaf, index) => {
    const { account: own, name, code, balance, currency, local } = leaf;
    const account = names.get(leaf) ?? `account ${index + 1}`;
    if (!named.has(leaf) && account !== own)
      plan.note('cash-account', `${own} ${name} counts as cash account ${quoted(account)}`);
    const usual = usualFor(leaf);
    const within = usual !== account && !plan.accountsOf().includes(account) ? usual : undefined;
    const inTable = { account: own, name, code, ...(within && { within }) };
    // Where the table gives no foreign amount, the book works it out at its own rate.
    const kept = cashCurrency(within ?? account, terms);
    return kept && kept === currency && local
      ? { account, balance: local, value: balance, inTable }
      : { account, balance, inTable };
  });
}
