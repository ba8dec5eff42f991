import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, Name, oneOf, Side } from '../primitives';

const { Optional } = Type;

export const MOST_EVENTS = 10_000;
/** The largest request, with room for `MOST_EVENTS` events for each book. */
export const MOST_BYTES = 8 * 1024 * 1024;
export const MOST_BREAKS = 500;
const Events = Type.Array(Type.Unknown({ description: 'An event of this fund.' }), {
  minItems: 1,
  maxItems: MOST_EVENTS,
});

/** The fields of a correction, as it is previewed and as it is asked for. */
export const Correction = {
  book: oneOf(['manager', 'custodian', 'both'], 'The book that `events` are for. With `both`, each is sent them.'),
  events: Events,
  otherBookEvents: Optional(Type.Array(Events.items, { ...Events, title: 'For the book that `book` does not name' })),
  break: Optional(Name),
  breaks: Optional(Type.Array(Name, { minItems: 1, maxItems: MOST_BREAKS, title: 'If it is to end several' })),
};

export const Seen = Type.Object(
  { events: Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER }), through: Type.String({ maxLength: 10 }) },
  { description: "What the asker could see: the fund's first so many events, as far as they were dated by `through`." },
);
export type Seen = Static<typeof Seen>;

const step = { id: Name, fund: Name, date: BusinessDate };

/** A book is first asked whether it can take a correction whole, and books it only once every book concerned can. */
export const CorrectionStep = Type.Union([
  Type.Object(
    { type: Type.Literal('correction.offered'), ...step, events: Events, seen: Seen },
    { title: 'correction.offered', description: 'From the reconciler. It books nothing, and the book answers.' },
  ),
  Type.Object(
    { type: Type.Literal('correction.confirmed'), ...step, events: Events },
    { title: 'correction.confirmed', description: 'From the reconciler. The book takes all its events at once.' },
  ),
  Type.Object(
    { type: Type.Literal('correction.withdrawn'), ...step },
    {
      title: 'correction.withdrawn',
      description: 'From the reconciler. The offer with this id will not be confirmed.',
    },
  ),
]);
export type CorrectionStep = Static<typeof CorrectionStep>;

export const EventRemark = Type.Object({
  code: oneOf(['invalid', 'id-taken', 'void', 'target-changed', 'booked-already', 'overtaken', 'target-missing']),
  event: Type.String(),
  detail: Optional(Type.String({ description: 'The other event concerned, or what is wrong with this one.' })),
  message: Type.String(),
});
export type EventRemark = Static<typeof EventRemark>;

const answer = {
  problems: Optional(Type.Array(EventRemark, { description: 'Why it refused.' })),
  warnings: Optional(Type.Array(EventRemark)),
};

export const BookAnswer = Type.Object({ status: oneOf(['ready', 'booked', 'refused', 'withdrawn']), ...answer });
export type BookAnswer = Static<typeof BookAnswer>;

export const ShownAnswer = Type.Object({
  book: Side,
  status: oneOf(
    ['waiting', 'ready', 'booked', 'refused', 'withdrawn'],
    '`ready`: it can take the events, and has not yet. `withdrawn`: the other book refused.',
  ),
  ...answer,
});
export type ShownAnswer = Static<typeof ShownAnswer>;
