import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, closed, count, oneOf, YesOrNo } from '../primitives';

const { Optional } = Type;

export const PERIOD_KINDS = ['month', 'quarter', 'half-year', 'year'] as const;
export const PeriodKind = oneOf(PERIOD_KINDS);
export type PeriodKind = Static<typeof PeriodKind>;

export const TimeAllowed = closed(
  { workingDays: Optional(count(1, 250)), days: Optional(count(1, 366)), months: Optional(count(1, 12)) },
  'A time allowed, in exactly one of these units.',
);
export type TimeAllowed = Static<typeof TimeAllowed>;

const paying = {
  every: Optional(PeriodKind),
  instructWithin: Optional(TimeAllowed),
  payWithin: TimeAllowed,
  automatic: Optional(YesOrNo),
};
const PAYING = "`payWithin` counts from the period's end, or with `instructWithin` from the last day to instruct.";

export const FeePaymentTerms = closed({
  exchangeWithin: Optional(TimeAllowed),
  management: Optional(closed(paying, PAYING)),
  custody: Optional(closed(paying, PAYING)),
  salesService: Optional(closed({ ...paying, partHeldBack: Optional(YesOrNo) }, PAYING)),
});
export type FeePaymentTerms = Static<typeof FeePaymentTerms>;

export const StatementDeadlines = closed(
  {
    due: TimeAllowed,
    review: Optional(TimeAllowed),
    dueIncludesReview: Optional(YesOrNo),
    from: Optional(BusinessDate),
  },
  "`due` counts from the period's end, and `review` from the manager's submission.",
);
export type StatementDeadlines = Static<typeof StatementDeadlines>;

export const StatementTerms = closed({
  month: Optional(StatementDeadlines),
  quarter: Optional(StatementDeadlines),
  'half-year': Optional(StatementDeadlines),
  year: Optional(StatementDeadlines),
  managerPrevails: Optional(YesOrNo),
  warningDays: Optional(count(0, 60)),
});
export type StatementTerms = Static<typeof StatementTerms>;
