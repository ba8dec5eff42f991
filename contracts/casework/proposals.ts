import { type Static, Type } from '@sinclair/typebox';
import { Waiting } from '../books/closed-day';
import { BookEvent } from '../events/events';
import { BusinessDate, Figure, Side } from '../primitives';
import { Restatement } from '../reports/publication';
import { ClassReport, Outcome } from '../reports/report';

export const Preview = Type.Object({
  days: Type.Array(
    Type.Object({
      date: BusinessDate,
      outcome: Outcome,
      openBreaks: Type.Integer(),
      difference: Figure,
      before: Type.Array(ClassReport),
      classes: Type.Array(ClassReport),
      remains: Type.Optional(Type.Boolean({ description: 'A break that was named would still be open.' })),
    }),
    { description: 'Each day from the first that the events touch, as it would be.' },
  ),
  restates: Type.Optional(
    Type.Array(Type.Object({ date: BusinessDate, grades: Restatement.properties.grades }), {
      description: 'The published days that would be restated.',
    }),
  ),
  waits: Type.Optional(Type.Object(Waiting.properties, { description: 'Where and why the book would stop.' })),
});
export type Preview = Static<typeof Preview>;

export const Proposal = Type.Object({
  book: Side,
  events: Type.Array(BookEvent),
  otherBookEvents: Type.Optional(Type.Array(BookEvent)),
  breaks: Type.Array(Type.String()),
  preview: Preview,
});
export type Proposal = Static<typeof Proposal>;
