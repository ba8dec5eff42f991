import { type Static, Type } from '@sinclair/typebox';
import { Digest, Instant, Note } from '../api/api';
import { CalendarDoubt } from '../calendar-doubt';
import { BusinessDate, closed, Figure, oneOf, Side } from '../primitives';
import { Flag } from '../reports/report';

const { Optional } = Type;
const Text = Type.String();

export const ClassProfit = Type.Object(
  {
    book: Side,
    class: Text,
    undistributed: Figure,
    realised: Figure,
    distributable: Type.String({ description: 'The lower of the two.' }),
    currency: Optional(Type.String({ description: "That of `perUnit`, unless it is the fund's." })),
    perUnit: Type.String({ description: 'The most that one unit could be paid, rounded down.' }),
  },
  { description: "Amounts are in the fund's currency." },
);
export type ClassProfit = Static<typeof ClassProfit>;

/** A plan or a declared distribution, as the books checked it. */
export const DistributionCheck = Type.Object({
  digest: Type.String({ description: 'Send it back with a review. It changes if the figures or their check do.' }),
  type: oneOf(['distribution.proposed', 'distribution.declared']),
  date: BusinessDate,
  ref: Text,
  class: Text,
  perUnit: Figure,
  currency: Optional(Text),
  amount: Optional(Figure),
  payDate: Optional(BusinessDate),
  books: Type.Array(Side, { description: 'The books that have it.' }),
  profit: Type.Array(ClassProfit, { description: "For a plan, each book's figures at the close of its base date." }),
  faults: Type.Array(Flag),
});
export type DistributionCheck = Static<typeof DistributionCheck>;

const verdict = oneOf(['signed', 'dissented']);

export const ReviewRequest = closed({ digest: Digest, verdict, note: Optional(Note) });
export type ReviewRequest = Static<typeof ReviewRequest>;

export const DistributionStatus = oneOf(['to-review', 'signed', 'dissented', 'superseded', 'unreviewed']);
export type DistributionStatus = Static<typeof DistributionStatus>;

export const ReviewedDistribution = Type.Object({
  ...DistributionCheck.properties,
  status: DistributionStatus,
  review: Optional(Type.Object({ verdict, by: Text, at: Instant, note: Optional(Text) })),
  plan: Optional(Type.String({ description: 'The ref of the signed plan that covers a declared one.' })),
  payBy: Optional(Type.String({ description: 'The last day to pay that the terms allow.' })),
  payByDoubt: Optional(CalendarDoubt),
});
export type ReviewedDistribution = Static<typeof ReviewedDistribution>;

export const ClosedPeriod = Type.Object({
  from: BusinessDate,
  until: BusinessDate,
  lacking: Type.Array(Text, { description: 'The classes for which the books have no distribution in it.' }),
  partly: Optional(Type.Boolean({ description: 'It began before take-on, so the books may not know of one.' })),
});
export type ClosedPeriod = Static<typeof ClosedPeriod>;

export const Distributions = Type.Object({
  date: Optional(Type.String({ description: 'The close that `profit` is of.' })),
  profit: Type.Array(ClassProfit),
  items: Type.Array(ReviewedDistribution, { description: 'Newest first.' }),
  closedPeriods: Optional(Type.Array(ClosedPeriod)),
});
export type Distributions = Static<typeof Distributions>;
