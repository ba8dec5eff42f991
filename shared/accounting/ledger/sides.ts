import type { BookState } from '../../../contracts/books/closed-day';
import { groupBy } from '../../base/collections';
import { ACCOUNT, GROSS } from '../chart/accounts';
import { type Decimal, decimal, sum } from '../decimal/decimal';
import { carryingValue, isMovedSubAccount, moduleOf } from '../instruments/modules';
import { Rates } from '../market/rates';
import { subAccountKey } from './ledger';

/** An amount that is wholly an asset or wholly a liability. Positive is a debit. */
export interface SidedBalance {
  code: string;
  /** Empty where sub-accounts are set against each other. */
  detail: string;
  /** Set for a derivative's own value. */
  security?: string;
  balance: Decimal;
  /** Set where a valuation table's totals decide the side, and the balance does not. */
  asset?: boolean;
}

/** A credit balance in one of these is a liability: cash owed to redeemers, or to an unknown sender. */
const MAY_BE_OWED: readonly string[] = [ACCOUNT.subscriptionsReceivable, ACCOUNT.otherReceivables];
const isEitherSide = (code: string): boolean => code.startsWith('3') || MAY_BE_OWED.includes(code);

const staysApart = (detail: string): boolean => detail === GROSS.assets || detail === GROSS.liabilities;

type Held = Pick<BookState, 'accounts' | 'positions' | 'dues' | 'rates' | 'subAccounts' | 'notSetOff'>;

const isAsset = ({ code, balance, asset }: SidedBalance): boolean =>
  asset ?? (isEitherSide(code) ? balance > 0n : code < '2');

/** The `detail` of the derivatives that are known only from a valuation table, such as swaps. */
export const CONTRACTS = 'contracts';

export const totalAssetsOf = (state: Held): Decimal =>
  sum(sidedBalances(state).filter(isAsset), ({ balance }) => balance);

/**
 * The ledger's balances, split where one account holds assets and liabilities that may not be set off: each derivative,
 * each currency's settlements and variation margin, and net registrar cash that the fund owes.
 */
export function sidedBalances(state: Held): SidedBalance[] {
  const parts = new Map<string, SidedBalance>();
  const add = (code: string, detail: string, currency: string | undefined, amount: Decimal) => {
    const key = subAccountKey({ code, detail, currency });
    parts.set(key, { code, detail, balance: (parts.get(key)?.balance ?? 0n) + amount });
  };
  const isDerivative = ({ code }: { code: string }) => code === ACCOUNT.derivatives;
  const fromTable =
    state.subAccounts?.some(isDerivative) ||
    state.positions.some(({ kind, inTable }) => !kind && inTable && isDerivative(inTable));
  const netted = (code: string, detail: string) =>
    fromTable && isDerivative({ code }) && (detail === '' || isMovedSubAccount(detail)) ? CONTRACTS : '';
  for (const { code, detail, currency, balance } of state.accounts)
    add(code, isEitherSide(code) && !staysApart(detail) ? netted(code, detail) : detail, currency, decimal(balance));
  const derivatives = state.positions
    .filter(({ kind }) => moduleOf(kind).code === ACCOUNT.derivatives)
    .map((position) => {
      const balance = carryingValue(position);
      add(ACCOUNT.derivatives, '', position.local?.currency, -balance);
      return { code: ACCOUNT.derivatives, detail: '', security: position.security, balance };
    });
  for (const [currency, owed] of netRedemptions(state)) {
    add(ACCOUNT.subscriptionsReceivable, '', currency, -owed);
    add(ACCOUNT.redemptionsPayable, '', currency, owed);
  }
  const more = decimal(state.notSetOff ?? '0');
  const bothSides = [
    { code: ACCOUNT.settlement, detail: '', balance: more, asset: true },
    { code: ACCOUNT.settlement, detail: '', balance: -more, asset: false },
  ];
  const ledger = [...parts.values()].map((part) =>
    fromTable && isDerivative(part) && staysApart(part.detail) ? { ...part, detail: CONTRACTS } : part,
  );
  return [...ledger, ...derivatives, ...(more === 0n ? [] : bothSides)];
}

/** Netting puts what is owed to redeemers into subscriptions receivable, until it is paid. */
function* netRedemptions({ dues, rates }: Held): Generator<[string | undefined, Decimal]> {
  const netted = dues.filter(({ kind }) => kind === 'registrar-net');
  for (const [currency, own] of groupBy(netted, (due) => due.currency)) {
    const net = sum(own, ({ amount }) => decimal(amount));
    if (net < 0n) yield [currency, new Rates(rates).convert(net, currency)];
  }
}
