import type { Position } from '../../../contracts/books/closed-day';
import { addTo, groupBy, indexBy } from '../../base/collections';
import { ACCOUNT } from '../chart/accounts';
import { type Decimal, decimal, money, sum } from '../decimal/decimal';
import { HOLDING_PARTS, moduleOf, moduleOfAccount, subAccount } from '../instruments/modules';
import type { Rates } from '../market/rates';
import { credit, debit, type Entry, type Ledger, type Posting, subAccountKey } from './ledger';
import { movedPostings } from './table-accounts';

/** Puts an entry into the fund's currency at the day's rates. What rounding leaves is an exchange difference. */
export function translate(entry: Entry, rates: Rates): Entry {
  if (entry.postings.every(({ currency }) => currency === undefined)) return entry;
  for (const [currency, postings] of groupBy(entry.postings, (posting) => posting.currency)) {
    if (sum(postings, ({ amount }) => amount) === 0n) continue;
    throw new Error(`invariant broken: the entry for ${entry.event} is out of balance in ${currency ?? 'its base'}`);
  }
  const postings = entry.postings.map((posting) =>
    posting.currency
      ? { ...posting, amount: rates.convert(posting.amount, posting.currency), local: posting.amount }
      : posting,
  );
  const rounding = sum(postings, ({ amount }) => amount);
  return { ...entry, postings: [...postings, credit(ACCOUNT.exchangeGains, rounding)] };
}

/** What each holding sub-account must stand at, in the fund's currency: the sum of its positions. */
function holdingTotals(positions: readonly Position[]): Map<string, Decimal> {
  const totals = new Map<string, Decimal>();
  for (const { kind, local, cost, marketValue, interest = '0' } of positions) {
    const module = moduleOf(kind);
    const parts = { cost: decimal(cost), valuation: decimal(marketValue) - decimal(cost), interest: decimal(interest) };
    for (const part of HOLDING_PARTS) {
      const key = subAccountKey({ code: module.code, detail: subAccount(module, part), currency: local?.currency });
      addTo(totals, key, parts[part]);
    }
  }
  for (const posting of movedPostings(positions)) addTo(totals, subAccountKey(posting), posting.amount);
  return totals;
}

/** Restates every foreign asset and liability at the day's rate, in an entry for each currency. */
export function revalue(ledger: Ledger, positions: readonly Position[], rates: Rates, closingEvent: string): Entry[] {
  const totals = holdingTotals(positions);
  const balances = indexBy(ledger.subAccounts(), subAccountKey);
  const changes: Posting[] = [];
  for (const key of new Set([...balances.keys(), ...totals.keys()])) {
    const [code = '', detail = '', currency] = key.split('\n');
    const { amount = 0n, local = 0n } = balances.get(key) ?? {};
    const module = moduleOfAccount(code, detail);
    if (!module && !currency) continue;
    const change = (module ? (totals.get(key) ?? 0n) : rates.convert(local, currency)) - amount;
    if (change === 0n) continue;
    if (!currency) throw new Error(`invariant broken: account ${code} ${detail} is ${money(change)} off its positions`);
    const gains = module && !module.monetary ? ACCOUNT.fairValueGains : ACCOUNT.exchangeGains;
    for (const posting of [debit(code, change, detail, currency), credit(gains, change, '', currency)]) {
      changes.push({ ...posting, local: 0n });
    }
  }
  return [...groupBy(changes, ({ currency = '' }) => currency)].map(([subject, postings]) => ({
    kind: 'exchange',
    event: rates.quotes.get(subject)?.event ?? closingEvent,
    subject,
    postings,
  }));
}
