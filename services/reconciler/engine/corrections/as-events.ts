import type { BookState, Close, ClosedDay, Definition, FxQuote } from '../../../../contracts/books/closed-day';
import { isMarketWide, type TaggedRecord, taggedRecordsOfDay } from '../../../../contracts/books/record-areas';
import type { TradeRecord } from '../../../../contracts/books/records';
import type {
  BookEvent,
  InstrumentDefined,
  PricesPublished,
  RatesPublished,
  TradeExecuted,
} from '../../../../contracts/events/events';
import type { Terms } from '../../../../contracts/terms/terms';
import { decimal, multiply } from '../../../../shared/accounting/decimal/decimal';
import { moduleOf } from '../../../../shared/accounting/instruments/modules';
import { groupBy, must } from '../../../../shared/base/collections';

// The reconciler cannot read a book's events. These functions rebuild, from a closed day, events that would book the
// same.

export type Origin = Definition['origin'];

const envelopeOf = (fund: string, { event: id, date, market }: Origin) => ({ id, date, ...(market ? {} : { fund }) });

/** A figure that the book worked out is left out, so that it is worked out again from corrected reference data. */
function tradeAsEvent(fund: string, trade: TradeRecord): TradeExecuted {
  const { event: id, gross, accruedInterest, instrument, derived = [], exCoupon: _, couponDate: __, ...rest } = trade;
  const statesInterest = moduleOf(instrument).interestIn && !derived.includes('accruedInterest');
  return {
    id,
    type: 'trade.executed',
    fund,
    ...rest,
    ...(!derived.includes('gross') && { amount: gross }),
    ...(statesInterest && { accruedInterest: accruedInterest ?? '0.00' }),
  };
}

/** A record as an event of the fund's own. Each case drops the fields that the book added to the event. */
export function recordAsEvent(fund: string, { area, record }: TaggedRecord): BookEvent {
  switch (area) {
    case 'trade':
      return tradeAsEvent(fund, record);
    case 'cash-movement': {
      const { event: id, code: _, accrued: __, netted: ___, purpose, ...rest } = record;
      return purpose === 'settlement'
        ? { id, type: 'settlement.completed', fund, ...rest }
        : { id, type: 'cash.moved', fund, ...rest, purpose };
    }
    case 'units': {
      const { event: id, currency: _, par: __, ...rest } = record;
      return { id, type: 'units.confirmed', fund, ...rest };
    }
    case 'corporate-action': {
      const { event: id, market: _, ...rest } = record;
      return { id, fund, ...rest };
    }
    case 'expense': {
      const { event: id, ...rest } = record;
      return { id, fund, ...rest };
    }
    case 'distribution': {
      const { event: id, currency: _, ...rest } = record;
      const { type, amount, payDate } = rest;
      return type === 'distribution.proposed'
        ? { id, fund, ...rest, type }
        : { id, fund, ...rest, type, amount: must(amount, 'an amount'), payDate: must(payDate, 'a pay date') };
    }
    case 'side-pocket': {
      const { event: id, ...rest } = record;
      const { type, security, amount, settleDate } = rest;
      return type === 'pocket.opened'
        ? { id, fund, ...rest, type, security: must(security, 'a security') }
        : { id, fund, ...rest, type, amount: must(amount, 'an amount'), settleDate: must(settleDate, 'a settle date') };
    }
  }
}

/** The event as its book most likely had it: a trade's currency, and a share's quantity × price, need not be stated. */
function asBooked(fund: string, item: TaggedRecord): BookEvent {
  if (item.area !== 'trade') {
    const event = recordAsEvent(fund, item);
    return event.type === 'action.announced' && isMarketWide(item) ? { ...event, fund: undefined } : event;
  }
  const { instrument, gross, quantity, price } = item.record;
  const event = tradeAsEvent(fund, item.record);
  const isProduct = !instrument && decimal(gross) === multiply(decimal(quantity), decimal(price));
  return { ...event, currency: undefined, amount: isProduct ? undefined : event.amount };
}

const byEvent = <T extends Origin>(items: readonly T[]) =>
  [...groupBy(items, ({ event, market }) => `${market} ${event}`).values()].map((all) => ({
    all,
    first: must(all[0], 'a figure'),
  }));

export const allPrices = ({ closes, otherPrices = [] }: BookState): Close[] => [...closes, ...otherPrices];

export const pricesAsEvents = (fund: string, closes: readonly Close[]): PricesPublished[] =>
  byEvent(closes).map(({ all, first }) => ({
    ...envelopeOf(fund, first),
    type: 'prices.published',
    prices: Object.fromEntries(all.map(({ security, price }) => [security, price])),
    ...(first.source && { source: first.source }),
    ...(first.until && { until: first.until }),
  }));

export const ratesAsEvents = ({ fund, currency: quote }: Terms, quotes: readonly FxQuote[]): RatesPublished[] =>
  byEvent(quotes).map(({ all, first }) => ({
    ...envelopeOf(fund, first),
    type: 'rates.published',
    quote,
    ...Object.fromEntries(
      [...groupBy(all, ({ perUsd }) => (perUsd ? 'perUsd' : 'rates'))].map(([field, own]) => [
        field,
        Object.fromEntries(own.map((each) => [each.currency, each.quote])),
      ]),
    ),
  }));

export const definitionAsEvent = (fund: string, { origin, ...instrument }: Definition): InstrumentDefined => ({
  ...envelopeOf(fund, origin),
  type: 'instrument.defined',
  ...instrument,
});

/**
 * If an agreed price is gone before its last day, a later event ended it. That event leaves no trace in the closed day,
 * so this makes one with the same effect.
 */
function endedAgreedPrices(fund: string, previous: BookState, state: BookState): PricesPublished[] {
  const agreed = (book: BookState) => allPrices(book).filter(({ source }) => source === 'agreed');
  const standing = new Set(agreed(state).map(({ security }) => security));
  const ended = agreed(previous).filter(({ security, until = '' }) => until >= state.date && !standing.has(security));
  const lapsed = ended.map((close) => ({ ...close, event: `end of ${close.event}`, until: previous.date }));
  return pricesAsEvents(fund, lapsed);
}

/** The day's records, and the reference data, rates and prices that came in since `previous`. */
export function dayAsEvents(day: ClosedDay, terms: Terms, previous?: BookState): BookEvent[] {
  const { fund, previousDate = '', state } = day;
  const isFresh = ({ date }: Origin) => date > previousDate;
  return [
    ...taggedRecordsOfDay(day.records).map((item) => asBooked(fund, item)),
    ...(state.instruments ?? []).filter(({ origin }) => isFresh(origin)).map((each) => definitionAsEvent(fund, each)),
    ...ratesAsEvents(terms, state.rates?.filter(isFresh) ?? []),
    ...pricesAsEvents(fund, allPrices(state).filter(isFresh)),
    ...(previous ? endedAgreedPrices(fund, previous, state) : []),
  ];
}
