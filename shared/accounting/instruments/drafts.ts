import type { ShownDefinition } from '../../../contracts/books/book-views';
import { CHART, isBalanceSheet } from '../../../contracts/books/chart';
import type { BookState, Position } from '../../../contracts/books/closed-day';
import type { HoldingInTable } from '../../../contracts/events/in-table';
import type { InstrumentKind } from '../../../contracts/events/instruments';
import type { ValuedPosition } from '../../../contracts/files/statements';
import { Currency } from '../../../contracts/primitives';
import { fits } from '../../base/schema';
import { ACCOUNT } from '../chart/accounts';
import { decimal, multiply, withinShare } from '../decimal/decimal';
import { moduleOf } from './modules';

// A holding with no reference data has a draft of it: what its valuation table shows. The book values it at quantity ×
// price, as it does a share, so a draft never makes it accrue, mature or pay.

export const KIND_IN_ACCOUNT: ReadonlyMap<string, InstrumentKind> = new Map([
  [ACCOUNT.bank, 'deposit'],
  [ACCOUNT.shares, 'share'],
  [ACCOUNT.bonds, 'bond'],
  ['1112', 'bond'],
  [ACCOUNT.assetBacked, 'abs'],
  ['1113', 'abs'],
  [ACCOUNT.funds, 'fund'],
  [ACCOUNT.reverseRepos, 'reverse-repo'],
  [ACCOUNT.repos, 'repo'],
  [ACCOUNT.borrowings, 'borrowing'],
]);

/** By the ending of a security's code. */
const MARKETS: Record<string, string> = { SH: 'XSHG', SZ: 'XSHE', BJ: 'BJSE', HK: 'XHKG', IB: 'CIBM' };

/** A price that is rounded to the fen can miss the value by this share of it. */
const PRICE_ROUNDING = decimal('0.01');

/** Hong Kong's codes from 80000 to 89999 are dealt in yuan. */
const currencyOfCode = (security: string) => (/^[0-79]\d{4}\.HK$/.test(security) ? 'HKD' : undefined);

export function holdingInTable(row: ValuedPosition, home: string): HoldingInTable {
  const { security, account, name, tags, price, kind = KIND_IN_ACCOUNT.get(row.code) } = row;
  const named = fits(Currency, row.currency) ? row.currency : home;
  const currency = named === home ? (currencyOfCode(security) ?? home) : named;
  const market = MARKETS[/\.([A-Z]{2})$/.exec(security)?.[1] ?? ''];
  const value = decimal(row.shadowValue ?? row.marketValue);
  const gap = price === undefined ? 0n : multiply(decimal(row.quantity), decimal(price)) - value;
  const scaled = row.code === ACCOUNT.derivatives || named !== home || !withinShare(gap, PRICE_ROUNDING, value);
  return {
    account,
    name,
    code: CHART.has(row.code) && isBalanceSheet(row.code) ? row.code : moduleOf(kind).code,
    ...(currency !== home && { currency }),
    ...(kind && { kind }),
    ...(market && { market }),
    ...(tags && { tags }),
    ...(scaled && { scaled }),
  };
}

export const draftOf = ({ kind, inTable }: Position): HoldingInTable | undefined => (kind ? undefined : inTable);

/** The fields that a value or a usual limit depends on, and that the table does not show. */
export function unknownIn({ kind, market }: HoldingInTable): string[] {
  const { requires = [], offset = false } = kind ? moduleOf(kind) : {};
  return [...(kind ? [] : ['kind']), ...requires, offset ? 'marginRate' : 'issuer', ...(market ? [] : ['market'])];
}

export function draftDefinition(position: Position, date: string, home: string): ShownDefinition | undefined {
  const draft = draftOf(position);
  if (!draft) return undefined;
  const { kind = 'share', currency = home, name, market, tags } = draft;
  return {
    security: position.security,
    kind,
    currency,
    ...(name && { name }),
    ...(market && { market }),
    ...(tags && { tags }),
    origin: { date, event: '', market: false },
    unknown: unknownIn(draft),
  };
}

export const draftDefinitions = ({ positions, date }: BookState, home: string): ShownDefinition[] =>
  positions.flatMap((position) => draftDefinition(position, date, home) ?? []);
