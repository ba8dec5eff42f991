import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate } from '../primitives';

export const DatedAhead = Type.Object(
  {
    count: Type.Integer({ minimum: 0, maximum: 2 ** 31 }),
    groups: Type.Array(
      Type.Object({
        date: BusinessDate,
        type: Type.String(),
        count: Type.Integer({ minimum: 1, maximum: 2 ** 31 }),
        ids: Type.Array(Type.String(), { description: "The first few. The book's list of events has them all." }),
      }),
      { description: 'By date and type, the furthest first.' },
    ),
  },
  { description: 'Events that stand, and that came so long before their date that it is probably wrong.' },
);
export type DatedAhead = Static<typeof DatedAhead>;
