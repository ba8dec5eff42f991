import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, closed, Name } from '../primitives';

const { Optional } = Type;

export const CalendarSpan = closed(
  {
    name: Name,
    from: BusinessDate,
    until: BusinessDate,
    closed: Type.Array(BusinessDate, { description: 'a list of the weekdays on which the market is shut' }),
    provisional: Optional(Type.Boolean({ description: 'true or false: whether the market has yet to confirm them' })),
  },
  'The trading days from one date until another: every weekday that is not listed as closed.',
);
export type CalendarSpan = Static<typeof CalendarSpan>;

const days = { from: BusinessDate, until: BusinessDate };

export const CalendarStatus = Type.Object({
  name: Type.String(),
  lastDay: Optional({ ...BusinessDate, description: 'The last day before the next gap, or else of the calendar.' }),
  ending: Optional(Type.Boolean({ description: '`lastDay` is within 30 days, or has passed.' })),
  gaps: Optional(Type.Array(Type.Object(days), { description: 'The days between its spans that it lacks.' })),
  provisional: Optional(
    Type.Array(Type.Object({ ...days, closed: Type.Array(BusinessDate) }), {
      description: 'What is yet to be confirmed. Send one back with the name, changed or not, to confirm it.',
    }),
  ),
  provisionalFrom: Optional({ ...BusinessDate, description: 'Set once provisional days are within 30 days.' }),
  warning: Optional(Type.String()),
});
export type CalendarStatus = Static<typeof CalendarStatus>;
