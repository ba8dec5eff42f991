import type { Static } from '@sinclair/typebox';
import { oneOf } from './primitives';

export const CalendarDoubt = oneOf(
  ['provisional', 'unknown'],
  'Set if the date was counted over days that are not confirmed, or that the calendar lacks. It may move.',
);
export type CalendarDoubt = Static<typeof CalendarDoubt>;
