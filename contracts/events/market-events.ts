import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, Currency, LIMITS, NAME_PATTERN, Name, Positive, Rate, Unsigned } from '../primitives';
import { marketEvent } from './envelope';
import { ActionKind, Instrument, PriceSource } from './instruments';

const { Optional } = Type;

export const PricesPublished = marketEvent('prices.published', 'Prices, for one fund or, without a fund, for all.', {
  prices: Type.Record(Type.String({ pattern: `^(?=[^]{1,${LIMITS.nameLength}}$)${NAME_PATTERN.slice(1)}` }), Unsigned, {
    additionalProperties: false,
  }),
  source: Optional(PriceSource),
  until: Optional(BusinessDate),
});

const Quotes = Type.Record(Currency, Positive, { additionalProperties: false, keys: Currency.description });

export const RatesPublished = marketEvent('rates.published', 'Exchange rates, for one fund or for all.', {
  quote: Optional(Currency),
  rates: Optional(Quotes),
  perUsd: Optional(Quotes),
});

export const InstrumentDefined = marketEvent(
  'instrument.defined',
  "An instrument's reference data from this date on, for one fund or for all.",
  Instrument.properties,
);

export const ActionAnnounced = marketEvent('action.announced', 'A corporate action, dated on its ex-date.', {
  ref: Optional(Name),
  security: Name,
  kind: ActionKind,
  perShare: Positive,
  currency: Optional(Currency),
  payDate: Optional(BusinessDate),
  into: Optional(Name),
  taxRate: Optional(Rate),
});

export type PricesPublished = Static<typeof PricesPublished>;
export type RatesPublished = Static<typeof RatesPublished>;
export type InstrumentDefined = Static<typeof InstrumentDefined>;
export type ActionAnnounced = Static<typeof ActionAnnounced>;
