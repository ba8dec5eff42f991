import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, closed, Name } from './primitives';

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

export const CalendarStatus = Type.Object({
  name: Type.String(),
  lastDay: Type.Optional(BusinessDate),
  warning: Type.Optional(Type.String()),
});
