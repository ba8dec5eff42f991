import { type Static, Type } from '@sinclair/typebox';
import { Instant, Note, Serial } from '../api/api';
import { BusinessDate, Name, Side, Unsigned } from '../primitives';

const agreed = { security: Name, price: Unsigned, from: BusinessDate, until: BusinessDate, evidence: Note };

/** `side` is the one that asks. Only the other can approve. */
export const PriceChange = { side: Side, ...agreed };

/** `from` is the first day on which the price no longer holds. */
export const PriceEnding = { side: Side, agreement: Serial, from: BusinessDate };

const People = Type.Array(Type.String(), { description: 'Who asked, and who approved.' });

export const AgreedPrice = Type.Object({
  id: Type.Integer({ description: 'That of its approval.' }),
  ...PriceChange,
  event: Type.String({ description: 'The event that both books were sent.' }),
  by: People,
  at: Instant,
  ended: Type.Optional(Type.Object({ from: BusinessDate, event: Type.String(), by: People, at: Instant })),
});
export type AgreedPrice = Static<typeof AgreedPrice>;
