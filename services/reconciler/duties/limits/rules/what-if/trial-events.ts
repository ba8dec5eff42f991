import type { BookState } from '../../../../../../contracts/books/closed-day';
import type { ProposedTrade } from '../../../../../../contracts/duties/limit-results';
import type { BookEvent } from '../../../../../../contracts/events/events';
import type { Instrument } from '../../../../../../contracts/events/instruments';
import { addDays } from '../../../../../../shared/accounting/calendar/date';
import { moduleOf } from '../../../../../../shared/accounting/instruments/modules';
import type { Turnover } from '../model/limit-context';
import { instrumentsOf } from '../model/portfolio';

export interface Trial {
  /** The last close, and the day on which the trades would be booked. */
  state: BookState;
  date: string;
  turnover: Turnover;
  trades: readonly ProposedTrade[];
  /** Reference data that the book does not have yet. */
  instruments: readonly Instrument[];
}

/** The events that would book the trades, and the reference data and prices that they need. */
export function eventsOf({ state, date, trades, instruments }: Trial, fund: string) {
  const priced = new Set(state.closes.map(({ security }) => security));
  const known = instrumentsOf(state, { instruments });
  // A security with no price yet is valued at its trade price, and a forward at its strike.
  const dealtAt = ({ security, price }: ProposedTrade) => {
    const instrument = known.get(security);
    return [security, (moduleOf(instrument?.kind).dealtAtStrike && instrument?.strike) || price];
  };
  // A contract that expires by the trade date has no final price yet, so its last close is used.
  const expiring = state.closes.filter(({ security }) => {
    const instrument = known.get(security);
    return (
      instrument && (instrument.maturity ?? date) <= date && moduleOf(instrument.kind).needsFinalPrice?.(instrument)
    );
  });
  const prices = Object.fromEntries([
    ...expiring.map(({ security, price }) => [security, price]),
    ...trades.filter(({ security }) => !priced.has(security)).map(dealtAt),
  ]);
  const market: BookEvent[] = [
    ...instruments.map(
      (each, index): BookEvent => ({ ...each, id: `defined ${index}`, type: 'instrument.defined', fund, date }),
    ),
    { id: 'proposed prices', type: 'prices.published', fund, date, prices },
  ];
  const deals = trades.map((trade, index): BookEvent => {
    const ref = `proposed ${String(index + 1).padStart(String(trades.length).length, '0')}`;
    // A deposit, a repo or a loan is paid as it is made, and a security later.
    const atOnce = moduleOf(known.get(trade.security)?.kind).atPar;
    return {
      ...trade,
      id: ref,
      ref,
      type: 'trade.executed',
      fund,
      date: trade.date ?? date,
      fees: trade.fees ?? '0',
      settleDate: trade.settleDate ?? (atOnce ? date : addDays(date, 1)),
    };
  });
  return { market, deals };
}
