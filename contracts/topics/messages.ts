import { type Static, Type } from '@sinclair/typebox';
import { Waiting } from '../books/closed-day';
import { BookAnswer, Seen } from '../books/corrections';
import { DatedAhead } from '../books/dated-ahead';
import { Refusal } from '../events/events';
import { BusinessDate, Name, oneOf, type Side } from '../primitives';

/** Topics by their name without the prefix. */
export type Topic =
  | `${Side}.${'events' | 'days'}`
  | 'settings'
  | 'breaks'
  | 'navs'
  | 'dead-letters'
  | 'manager.instructions'
  | 'instruction-status';

export const eventsTopic = (side: Side): Topic => `${side}.events`;
export const daysTopic = (side: Side): Topic => `${side}.days`;

const Stamp = Type.Integer({
  minimum: 0,
  maximum: Number.MAX_SAFE_INTEGER,
  description: 'Of two messages about one thing, the one with the greater stamp holds, whichever arrives first.',
});
const Digest = Type.String({ pattern: '^([0-9a-f]{64})?$', description: 'a SHA-256 in hex, or empty for none' });
const Packed = (what: string) => Type.String({ description: `${what}, as gzipped JSON in base64.` });

export const DayMessage = Type.Object(
  {
    type: Type.Literal('book.day'),
    fund: Name,
    stamp: Stamp,
    date: BusinessDate,
    version: Type.Integer({ minimum: 1, maximum: 2 ** 31 }),
    digest: Digest,
    previousDigest: Digest,
    market: Type.Optional(Digest),
    events: Type.Optional(Seen.properties.events),
    state: Packed("The closed day's `state`"),
    activity: Packed('The rest of the closed day'),
  },
  {
    title: 'book.day',
    description: 'A book closed a day, on top of the day that has `previousDigest`. It needs any `market` too.',
  },
);
export type DayMessage = Static<typeof DayMessage>;

export const MarketMessage = Type.Object(
  { type: Type.Literal('book.market'), digest: Digest, events: Packed('The events that gave them') },
  {
    title: 'book.market',
    description: "The prices, reference data and rates that hold for all of a book's funds on a day.",
  },
);
export type MarketMessage = Static<typeof MarketMessage>;

export const StatusMessage = Type.Object(
  {
    type: Type.Literal('book.status'),
    fund: Name,
    stamp: Stamp,
    digest: Digest,
    waiting: Waiting,
    events: Type.Optional(Seen.properties.events),
  },
  {
    title: 'book.status',
    description:
      'A book has closed all that it can. `digest` is its last day that stands, and it holds `events` of the fund.',
  },
);
export type StatusMessage = Static<typeof StatusMessage>;

export const RefusalsMessage = Type.Object(
  {
    type: Type.Literal('book.refusals'),
    fund: Type.Union([Name, Type.Literal('')]),
    stamp: Stamp,
    open: Type.Integer({ minimum: 0, maximum: 2 ** 31 }),
  },
  { title: 'book.refusals', description: 'How many refused events of a fund, or of no fund, are not yet dealt with.' },
);
export type RefusalsMessage = Static<typeof RefusalsMessage>;

export const AheadMessage = Type.Object(
  { type: Type.Literal('book.ahead'), fund: RefusalsMessage.properties.fund, stamp: Stamp, events: DatedAhead },
  { title: 'book.ahead', description: 'The events of a fund, or of no fund, that are dated far ahead.' },
);

export const AnswerMessage = Type.Object(
  {
    type: Type.Literal('book.correction'),
    fund: Name,
    stamp: Stamp,
    correction: Name,
    answer: BookAnswer,
    events: Seen.properties.events,
  },
  {
    title: 'book.correction',
    description:
      "A book's answer to a correction that was offered or confirmed. It holds `events` of the fund by then.",
  },
);
export type AnswerMessage = Static<typeof AnswerMessage>;

export const BookMessage = Type.Union([
  DayMessage,
  MarketMessage,
  StatusMessage,
  RefusalsMessage,
  AheadMessage,
  AnswerMessage,
]);
export type BookMessage = Static<typeof BookMessage>;
export type FundMessage = Exclude<BookMessage, MarketMessage>;

export const SettingMessage = Type.Object(
  { kind: oneOf(['terms', 'calendar', 'user', 'token', 'session']), key: Name, stamp: Stamp, value: Type.Unknown() },
  {
    title: 'setting',
    description: "The reconciler's latest word on a fund's terms, a calendar, a user, or a token's or session's hash.",
  },
);
export type SettingMessage = Static<typeof SettingMessage>;

export const DeadLetter = Type.Object(
  {
    service: Type.String(),
    refusedId: Type.Integer({ description: "Its id in that service's list of refused messages." }),
    origin: Type.String({ examples: ['twinbook.manager.events/3/1042'], description: 'Topic, partition and offset.' }),
    ...Refusal.properties,
    value: Type.String({ description: 'The message as it came, in base64.' }),
    truncated: Type.Boolean({ description: 'The service has all of it; `value` holds the first 256 KiB.' }),
  },
  { title: 'dead-letter', description: 'A message that a service could not take.' },
);
export type DeadLetter = Static<typeof DeadLetter>;
