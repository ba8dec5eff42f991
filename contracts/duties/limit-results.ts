import { type Static, Type } from '@sinclair/typebox';
import { Instrument } from '../events/instruments';
import { BusinessDate, closed, Figure, Name, oneOf, Positive, Unsigned, UnsignedAmount } from '../primitives';
import { Concern } from './limit-concerns';

const { Optional } = Type;
const Text = Type.String();
const noted = (description: string) => Optional(Type.String({ description }));

export const LimitVerdict = oneOf(
  ['breach', 'not-evaluated', 'pass', 'not-binding', 'manual'],
  'A breach is certain whatever is missing. A pass lacks nothing.',
);
export type LimitVerdict = Static<typeof LimitVerdict>;

export const Missing = Type.Object({
  what: oneOf([
    ...(['reference-data', 'issuer', 'originator', 'market', 'country', 'rating', 'maturity', 'tags'] as const),
    ...(['interestFrom', 'issueSize', 'floatSize', 'marginRate', 'collateralValue', 'strike', 'price'] as const),
    ...(['counterparty', 'broker', 'list', 'trades', 'earlier-trades', 'positive-base'] as const),
    ...(['manager', 'openPeriods', 'other-funds', 'other-closes', 'other-reference-data'] as const),
  ]),
  of: noted('The security, trade, list, date or count that it concerns.'),
});
export type Missing = Static<typeof Missing>;

export const Contribution = Type.Object({
  name: Type.String({ description: 'A security, a cash account or a figure of the fund.' }),
  quantity: Optional(Figure),
  amount: Optional(Figure),
  ref: noted('Set for a trade.'),
});
export type Contribution = Static<typeof Contribution>;

export const Finding = Type.Object({
  subject: Type.String({ description: 'The issuer, security, broker or deal. Empty for the fund as a whole.' }),
  state: oneOf(['outside', 'unknown', 'inside']),
  amount: Optional(Figure),
  base: Optional(Figure),
  ratio: Optional(Figure),
  headroom: noted('In the unit of `amount`, to the nearer bound. Below zero, the excess.'),
  bound: Optional(oneOf(['min', 'max'], 'The nearer bound.')),
  others: noted("The part of `amount` that the manager's other funds hold."),
  withheld: Optional(
    Type.Boolean({ description: 'Its figures are left out, as they count funds that the caller may not read.' }),
  ),
  fault: Optional(
    Type.Object({
      code: oneOf(['not-allowed', 'rating', 'term', 'cover', 'not-listed', 'no-consent', 'by-hand']),
      value: Text,
    }),
  ),
  ratedOn: Optional(BusinessDate),
  holdings: Type.Array(Contribution, { description: 'The largest first.' }),
  moreHoldings: Optional(Type.Integer({ description: 'How many smaller ones are left out.' })),
});
export type Finding = Static<typeof Finding>;

export const LimitHeading = {
  limit: Text,
  shape: Text,
  clause: Optional(Text),
  title: Optional(Text),
  titleZh: Optional(Text),
};

export const SignOffOutcome = oneOf(['met', 'breached']);

export const SignOff = Type.Object(
  { date: BusinessDate, outcome: SignOffOutcome, reason: Text, by: Type.Array(Text), approval: Type.Integer() },
  { description: 'What two people last found of a manual check, and at which close.' },
);
export type SignOff = Static<typeof SignOff>;

const outcome = {
  verdict: LimitVerdict,
  findings: Type.Array(Finding, { description: 'All that are outside the limit, then those nearest to it.' }),
  missing: Type.Array(Missing),
  moreMissing: Optional(Type.Integer()),
};

export const LimitResult = Type.Object({
  ...LimitHeading,
  ...outcome,
  min: Optional(Figure),
  max: Optional(Figure),
  notBinding: Optional(
    Type.Object({
      reason: oneOf(['build-up', 'closed-period', 'around-open-period', 'not-held', 'year-running', 'index-fund']),
      until: Optional(BusinessDate),
    }),
  ),
  signOff: Optional(SignOff),
  manager: Optional(Type.Object(outcome, { description: "Set where the manager's book gives another verdict." })),
});
export type LimitResult = Static<typeof LimitResult>;

export const BreachCause = oneOf(
  ['active', 'passive', 'build-up', 'unknown'],
  '`build-up`: it was still outside when that period ended. `unknown` has the time of a passive breach.',
);
export type BreachCause = Static<typeof BreachCause>;

/** What the closed days show of a breach, without what people have done about it. */
export const BreachFacts = Type.Object({
  id: Text,
  ...LimitHeading,
  since: BusinessDate,
  through: Type.String({ description: 'The last close that did not show it cured.' }),
  cause: BreachCause,
  activeOn: noted("The last day on which the fund's own dealing caused it or added to it."),
  cure: Type.Object({ rule: Text, within: Optional(Type.Integer()) }),
  finding: Finding,
  unconfirmed: Optional(Type.Boolean({ description: 'At the last close the data to judge it was missing.' })),
  endedOn: Optional(BusinessDate),
  mayBeSince: noted('The book has no close from this day until `since`, so the breach may be that much older.'),
  mayHaveEndedOn: noted('The book has no close from this day until `endedOn`, so it may have been cured that early.'),
  lapsed: Optional(Type.Boolean({ description: 'It ended because the limit no longer binds.' })),
});
export type BreachFacts = Static<typeof BreachFacts>;

export const LimitsReport = Type.Object({
  fund: Text,
  date: BusinessDate,
  managerCompared: Type.Boolean({ description: "Whether the manager's book had closed the day." }),
  results: Type.Array(LimitResult),
  breaches: Type.Array(BreachFacts, { description: 'Those that are open, or that ended on this day.' }),
});
export type LimitsReport = Static<typeof LimitsReport>;

export const ProposedTrade = closed({
  security: Name,
  side: oneOf(['buy', 'sell']),
  quantity: Positive,
  price: Unsigned,
  amount: Optional(UnsignedAmount),
  fees: Optional(UnsignedAmount),
  date: Optional(BusinessDate),
  settleDate: Optional(BusinessDate),
  counterparty: Optional(Name),
  broker: Optional(Name),
});
export type ProposedTrade = Static<typeof ProposedTrade>;

export const WhatIfRequest = closed({
  trades: Type.Array(ProposedTrade, { minItems: 1, maxItems: 1000 }),
  instruments: Optional(Type.Array(Instrument, { maxItems: 1000 })),
});

const tried = {
  onceSettled: Optional(Type.Boolean({ description: 'It shows only when the cash has moved.' })),
  ...Type.Omit(LimitResult, ['manager', 'signOff']).properties,
  before: Type.Array(Finding, { description: 'The same subjects, without the trades.' }),
};

export const WhatIf = Type.Object({
  asOf: Type.String({ description: "The custodian's close that the trades were added to." }),
  date: Type.String({ description: 'The day on which they were booked.' }),
  verdict: oneOf(['breach', 'not-evaluated', 'pass'], 'The worst that `limits` and `concerns` give.'),
  concerns: Type.Array(Concern),
  trades: Type.Array(
    Type.Object({
      ...{ security: Text, side: ProposedTrade.properties.side, quantity: Figure, price: Figure },
      valuedAt: Type.String({ description: 'The price that the limits count the holding at.' }),
      closeOf: noted("That price's date. With none, it is the trade's own."),
      held: Figure,
      heldAfter: Type.String({ description: 'After all the trades.' }),
    }),
  ),
  cash: Type.Array(Type.Object({ currency: Text, date: BusinessDate, before: Figure, after: Figure }), {
    description: 'Cash with all that is due by `date`, the settlement day on which the trades leave least of it.',
  }),
  checked: Type.Array(Type.Object({ ...tried, touched: Type.Boolean({ description: 'The trades move it.' }) }), {
    description: 'Every limit but the manual ones, as the trades leave it, with its headroom.',
  }),
  limits: Type.Array(Type.Object({ effect: oneOf(['breaches', 'worsens', 'not-evaluated']), ...tried }), {
    description: 'The limits that the trades would breach or worsen, or that could not be evaluated with them.',
  }),
  manual: Type.Array(Type.Object(LimitHeading), { description: 'The checks that are left to a person.' }),
});
export type WhatIf = Static<typeof WhatIf>;
