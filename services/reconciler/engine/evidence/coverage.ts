import type { TradeRecord } from '../../../../contracts/books/records';
import type { InstrumentKind } from '../../../../contracts/events/instruments';
import { decimal, money } from '../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import { indexBy } from '../../../../shared/base/collections';

/**
 * The kind's module, if it is a contract with a counterparty: a loan, future, option or forward. Statements of
 * securities do not usually list those.
 */
function contractOf(kind: InstrumentKind | undefined): object | undefined {
  const module = moduleOf(kind);
  return module.atPar || module.direction === 'both' ? module : undefined;
}

/**
 * Says whether statements cover a kind of instrument. They cover all securities, but a kind of contract only if they
 * list one of that kind.
 */
export function coverageOf(listed: Iterable<InstrumentKind | undefined>): (kind?: InstrumentKind) => boolean {
  const contracts = new Set([undefined, ...Array.from(listed, contractOf)]);
  return (kind) => contracts.has(contractOf(kind));
}

/**
 * A trade without the fields that a book works out for itself or that few brokers state. The currency is left out too,
 * as it was checked on upload.
 */
export const asBrokerStates = (trade: TradeRecord): TradeRecord => ({
  ...trade,
  settleDate: trade.date,
  instrument: undefined,
  currency: undefined,
  settlementRate: undefined,
  accruedInterest: undefined,
  exCoupon: undefined,
});

/**
 * A broker's amount for a bond may include accrued interest. Where a booked trade shows that it does, this takes the
 * interest out.
 */
export function withoutInterest(stated: readonly TradeRecord[], booked: readonly TradeRecord[]): TradeRecord[] {
  const keyOf = ({ security, quantity }: TradeRecord, amount: string) => `${security}\n${quantity}\n${amount}`;
  const bearing = indexBy(
    booked.filter(({ accruedInterest }) => accruedInterest),
    (trade) => keyOf(trade, money(decimal(trade.gross) + decimal(trade.accruedInterest ?? '0'))),
  );
  return stated.map((trade) => ({ ...trade, gross: bearing.get(keyOf(trade, trade.gross))?.gross ?? trade.gross }));
}
