import type { TradeRecord } from '../../../../contracts/books/records';
import type { InstrumentKind } from '../../../../contracts/events/instruments';
import { decimal, money } from '../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import { indexBy } from '../../../../shared/base/collections';

/** Loans, futures, options and forwards are contracts with a counterparty, and are on no statement of securities. */
function contractOf(kind: InstrumentKind | undefined): object | undefined {
  const module = moduleOf(kind);
  return module.atPar || module.direction === 'both' ? module : undefined;
}

/** Whether statements speak for a kind: for a contract, only if they list one like it. */
export function coverageOf(listed: Iterable<InstrumentKind | undefined>): (kind?: InstrumentKind) => boolean {
  const contracts = new Set([undefined, ...Array.from(listed, contractOf)]);
  return (kind) => contracts.has(contractOf(kind));
}

/** A trade without what a book works out for itself, or what few brokers state. Its currency was checked on upload. */
export const asDealt = (trade: TradeRecord): TradeRecord => ({
  ...trade,
  settleDate: trade.date,
  instrument: undefined,
  currency: undefined,
  settlementRate: undefined,
  accruedInterest: undefined,
  exCoupon: undefined,
});

/** A broker's amount for a bond may have its accrued interest in it. */
export function withoutInterest(stated: readonly TradeRecord[], booked: readonly TradeRecord[]): TradeRecord[] {
  const keyOf = ({ security, quantity }: TradeRecord, amount: string) => `${security}\n${quantity}\n${amount}`;
  const bearing = indexBy(
    booked.filter(({ accruedInterest }) => accruedInterest),
    (trade) => keyOf(trade, money(decimal(trade.gross) + decimal(trade.accruedInterest ?? '0'))),
  );
  return stated.map((trade) => ({ ...trade, gross: bearing.get(keyOf(trade, trade.gross))?.gross ?? trade.gross }));
}
