import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { CalendarDoubt } from '../calendar-doubt';
import { BusinessDate, closed, Name, oneOf } from '../primitives';
import { ListName } from '../terms/limits';
import { BreachFacts, LimitsReport, SignOffOutcome } from './limit-results';

const { Optional } = Type;
const Text = Type.String();

export const BreachStatus = oneOf(
  ['reportable', 'open', 'reported', 'cured', 'lapsed', 'withdrawn'],
  '`lapsed`: the limit stopped binding in time. `withdrawn`: a restatement shows that it never was.',
);
export type BreachStatus = Static<typeof BreachStatus>;

export const BreachStanding = Type.Object({
  ...BreachFacts.properties,
  status: BreachStatus,
  cureBy: Optional(Type.String({ description: 'The last close at which it can be cured in time.' })),
  cureByDoubt: Optional(CalendarDoubt),
  age: Type.Integer({ description: 'Days of its cure period gone by. The day that it began is day 0.' }),
  noticeOn: Optional(BusinessDate),
  replyBy: Optional(BusinessDate),
  replyByDoubt: Optional(CalendarDoubt),
  repliedOn: Optional(BusinessDate),
  reportedOn: Optional(BusinessDate),
});
export type BreachStanding = Static<typeof BreachStanding>;

export const Breach = Type.Object({ fund: Text, ...BreachStanding.properties });
export type Breach = Static<typeof Breach>;

export const BREACH_STEPS = ['notice', 'reply', 'report'] as const;
export type BreachStep = (typeof BREACH_STEPS)[number];
export const BreachLetter = closed({
  text: Type.String({ minLength: 1, maxLength: 4000, pattern: '\\S', description: 'text of 1 to 4,000 characters' }),
});

/** The fields of the changes that need a second person. */
export const ListChange = {
  list: ListName,
  effectiveFrom: BusinessDate,
  names: Type.Array(Name, { maxItems: 10_000 }),
};
export const ConsentChange = { party: Name, security: Optional(Name), from: BusinessDate, until: BusinessDate };
export const RulingChange = {
  breach: Name,
  cause: Optional(oneOf(['active', 'passive'])),
  cureBy: Optional(BusinessDate),
};

export const SignOffChange = {
  date: BusinessDate,
  limits: Type.Array(Name, { minItems: 1, maxItems: 500 }),
  outcome: SignOffOutcome,
};

/** The file of `replay --lists`. It allows `approval`, so that the service's own lists can be used unchanged. */
export const ListsFile = closed({
  versions: Optional(Type.Array(closed({ approval: Optional(Serial), ...ListChange }))),
  consents: Optional(Type.Array(closed({ approval: Optional(Serial), ...ConsentChange }))),
});
export type ListsFile = Static<typeof ListsFile>;

const ListVersion = Type.Object({ approval: Serial, ...ListChange });
const Consent = Type.Object({ approval: Serial, ...ConsentChange });

export const FundLists = Type.Object({
  versions: Type.Array(ListVersion, { description: 'By effective date. Each replaces the one before it whole.' }),
  consents: Type.Array(Consent),
});
export type FundLists = Static<typeof FundLists>;

export const ServedLimits = Type.Object({
  ...LimitsReport.properties,
  version: Serial,
  checkedAt: Instant,
  stale: Type.Boolean({ description: 'A book, a list or the terms have changed, and it is yet to be checked again.' }),
});
export type ServedLimits = Static<typeof ServedLimits>;

const Count = Type.Integer();
export const LimitTally = Type.Object({ breach: Count, notEvaluated: Count, pass: Count, booksDiffer: Count });
export type LimitTally = Static<typeof LimitTally>;

export const FundWatch = Type.Object({
  fund: Text,
  date: Optional(Type.String({ description: 'The last close that has been checked.' })),
  tally: Optional(LimitTally),
});
export type FundWatch = Static<typeof FundWatch>;
