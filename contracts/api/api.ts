import { type Static, type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { Refusal } from '../events/events';
import { BusinessDate, Name, oneOf } from '../primitives';

/** RFC 9457 problem details. */
export const Problem = Type.Object({
  type: Type.String({ examples: ['urn:twinbook:problem:not-found'] }),
  title: Type.String(),
  status: Type.Integer(),
  detail: Type.String(),
  code: Type.String(),
  field: Type.Optional(Type.String()),
  requestId: Type.String(),
});
export type Problem = Static<typeof Problem>;

export const Instant = Type.String({ description: 'A moment in ISO 8601, in UTC.' });
export const Serial = Type.Integer({ minimum: 1, maximum: 2 ** 48, description: 'a whole number from 1' });
export const Digest = Type.String({ pattern: '^[0-9a-f]{64}$', description: 'a digest of 64 hexadecimal digits' });
export const Note = Type.String({ pattern: '\\S', maxLength: 4000, description: 'text of 1 to 4,000 characters' });

export const FundParams = Type.Object({ fund: Name });
export const DayParams = Type.Object({ fund: Name, date: BusinessDate });
export const VersionQuery = { version: Type.Optional(Serial) };

export const pageQuery = <P extends TProperties>(filters: P) =>
  Type.Object({
    ...filters,
    limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 1000, description: 'a whole number from 1 to 1000' })),
    cursor: Type.Optional(Type.String({ maxLength: 4000, description: 'The `nextCursor` of the page before.' })),
  });

export const pageOf = <T extends TSchema>(item: T) =>
  Type.Object({ items: Type.Array(item), nextCursor: Type.Union([Type.String(), Type.Null()]) });

/** A list that is short enough to come whole. */
export const listOf = <T extends TSchema>(item: T) => Type.Object({ items: Type.Array(item) });

export interface Page<T> {
  items: T[];
  nextCursor: string | null;
}

export const RefusedStatus = oneOf(['open', 'accepted', 'dismissed']);

export const RefusedEvent = Type.Object({
  id: Serial,
  ...Refusal.properties,
  origin: Type.String(),
  receivedAt: Instant,
  status: RefusedStatus,
  settledBy: Type.Optional(Type.String()),
  content: Type.String({ description: 'The first 4,000 bytes. The `content` route has them all, as they came.' }),
});
export type RefusedEvent = Static<typeof RefusedEvent>;
