import type { TradeRecord } from '../../../contracts/books/records';
import type { TradeExecuted } from '../../../contracts/events/events';
import { quoted } from '../../base/input-error';
import { decimal, money, multiply, respell } from '../decimal/decimal';
import { Unbookable } from '../events/unbookable';
import type { Catalogue } from '../instruments/catalogue';
import { type Subject, sizeOf } from '../instruments/kinds/module';

export function tradeRecord(event: TradeExecuted, catalogue: Catalogue): TradeRecord {
  const { id, ref, date, security, side, quantity, price, amount, fees, settleDate, orderRef } = event;
  const record: TradeRecord = {
    event: id,
    ref,
    date,
    security,
    side,
    quantity: respell(quantity, 0),
    price: respell(price, 2),
    gross: amount === undefined ? money(multiply(decimal(quantity), decimal(price))) : respell(amount, 2),
    fees: respell(fees, 2),
    settleDate,
    orderRef,
  };
  if (event.counterparty) record.counterparty = event.counterparty;
  if (event.broker) record.broker = event.broker;
  const isPlain =
    !catalogue.definitions.has(security) && !(event.currency ?? event.accruedInterest ?? event.settlementRate);
  return isPlain ? record : { ...record, ...fromReferenceData(event, catalogue.subject(security)) };
}

/**
 * Whether trades in the security can be booked from their own figures, with nothing for reference data to add or check.
 */
export function needsOnlyItsOwnFigures(security: string, catalogue: Catalogue): boolean {
  if (!catalogue.definitions.has(security)) return true;
  const { instrument, module } = catalogue.subject(security);
  return !instrument.multiplier && !module.interestIn && !module.faultInPrice;
}

function checkTrade(event: TradeExecuted, { instrument, module, currency, event: definition }: Subject): void {
  const known = definition === undefined ? 'has no reference data, and so is' : 'is';
  const refuse = (claim: string) =>
    new Unbookable(
      'reference-data',
      `event ${quoted(event.id)} ${claim}, but ${quoted(event.security)} ${known} a ${instrument.kind} in ` +
        `${instrument.currency}; correct the trade, or send the instrument.defined that it needs`,
    );
  if (event.currency !== undefined && event.currency !== instrument.currency) throw refuse(`is in ${event.currency}`);
  if (decimal(event.accruedInterest ?? '0') !== 0n && !module.interestCode) throw refuse('has accrued interest');
  if (event.settlementRate !== undefined && !currency) throw refuse('has a settlement rate');
  const fault = module.faultInPrice?.(instrument, decimal(event.price));
  if (fault) {
    const trade = `event ${quoted(event.id)} deals in the ${instrument.kind} ${quoted(event.security)}`;
    throw new Unbookable('reference-data', `${trade} at a price of ${event.price}, ${fault}; correct the trade`);
  }
}

/** What reference data adds to a trade. A figure that the trade states is never worked out. */
function fromReferenceData(event: TradeExecuted, subject: Subject): Partial<TradeRecord> {
  checkTrade(event, subject);
  const { instrument, module, currency } = subject;
  const quantity = decimal(event.quantity);
  const { onTop = 0n, exCoupon } = module.interestIn?.(subject, quantity, event) ?? {};
  const interest = event.accruedInterest === undefined ? onTop : decimal(event.accruedInterest);
  const derived: NonNullable<TradeRecord['derived']> = [];
  if (event.amount === undefined && instrument.multiplier) derived.push('gross');
  if (event.accruedInterest === undefined && module.interestIn) derived.push('accruedInterest');
  return {
    ...(derived.includes('gross') && { gross: money(multiply(sizeOf(instrument, quantity), decimal(event.price))) }),
    instrument: instrument.kind === 'share' ? undefined : instrument.kind,
    currency,
    accruedInterest: interest === 0n ? undefined : money(interest),
    ...(exCoupon?.amount ? { exCoupon: money(exCoupon.amount), couponDate: exCoupon.date } : {}),
    settlementRate: event.settlementRate && respell(event.settlementRate, 2),
    derived: derived.length > 0 ? derived : undefined,
  };
}
