import { type Static, Type } from '@sinclair/typebox';
import { closed, count, Name, oneOf, Rate, YesOrNo } from '../primitives';

const { Optional } = Type;

/** Each is the period's last trading day. The half year is the one that ends in June. */
export const PERIOD_ENDS = ['month-end', 'quarter-end', 'half-year-end', 'year-end'] as const;
/** The books cannot know these dates, so a person calls for the register. */
export const CALLED_OCCASIONS = ['offer-end', 'inception', 'meeting', 'termination', 'request'] as const;

export const RegisterOccasion = oneOf([...PERIOD_ENDS, 'distribution', ...CALLED_OCCASIONS]);
export type RegisterOccasion = Static<typeof RegisterOccasion>;

export const RequiredSnapshot = closed({
  occasion: RegisterOccasion,
  within: Optional(count(0, 366)),
  days: Optional(oneOf(['working', 'calendar'])),
  clause: Optional(Name),
});
export type RequiredSnapshot = Static<typeof RequiredSnapshot>;

export const RegisterTerms = closed(
  {
    snapshots: Optional(Type.Array(RequiredSnapshot, { maxItems: 20 })),
    largeHolder: Optional(Rate),
    idNumbers: Optional(YesOrNo),
  },
  'When the holder register must be sent, and what it must hold.',
);
export type RegisterTerms = Static<typeof RegisterTerms>;

export const REGISTER_DEFAULTS = { within: 10, days: 'working', largeHolder: '0.2' } as const;

/** The lowest threshold for a large holder. At most 100 holders can reach 1%, and a snapshot keeps the largest 100. */
export const LEAST_LARGE_HOLDER = '0.01';
