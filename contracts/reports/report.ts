import { type Static, Type } from '@sinclair/typebox';
import { BookFlag, Due } from '../books/closed-day';
import { RECORD_AREAS } from '../books/record-areas';
import { AnyRecord } from '../books/records';
import { CalendarDoubt } from '../calendar-doubt';
import { LotReport } from '../events/lots';
import { BusinessDate, Figure, oneOf, Side } from '../primitives';
import { TABLE_FIELDS } from './causes';

export const AREAS = [
  ...RECORD_AREAS,
  'instrument',
  'fx-rate',
  'position',
  'cash-balance',
  'account',
  'nav',
  'instruction',
] as const;
export const Area = oneOf(AREAS);
export type Area = Static<typeof Area>;

/** From best to worst. */
export const LEVELS = ['agreed', 'below-precision', 'error', 'report', 'announce'] as const;
export const Level = oneOf(LEVELS);
export type Level = Static<typeof Level>;

export const Outcome = oneOf(['agreed', 'breaks-open', 'manager-prevailed', 'pending', 'held']);
export type Outcome = Static<typeof Outcome>;

const Ids = Type.Array(Type.String());
const Value = Type.Union([Type.String(), Type.Null()]);

export const Difference = Type.Object({ field: Type.String(), manager: Value, custodian: Value });
export type Difference = Static<typeof Difference>;

export const EvidenceSource = oneOf(['bank', 'depository', 'broker', 'count']);

export const EvidenceVerdict = Type.Object({
  upload: Type.Integer(),
  source: EvidenceSource,
  supports: oneOf(['manager', 'custodian', 'neither']),
  stated: Type.Array(Type.Object({ field: Type.String(), value: Value })),
});
export type EvidenceVerdict = Static<typeof EvidenceVerdict>;

export const UnmatchedPayment = Type.Object(
  {
    fault: oneOf(['uninstructed', 'unpaid']),
    ref: Type.String(),
    purpose: Type.String(),
    amount: Figure,
    date: BusinessDate,
  },
  { description: 'A payment with no instruction, or an instruction with no payment.' },
);
export type UnmatchedPayment = Static<typeof UnmatchedPayment>;

export const Break = Type.Object({
  id: Type.String(),
  area: Area,
  key: Type.String(),
  firstSeen: BusinessDate,
  managerRefs: Ids,
  custodianRefs: Ids,
  causedBy: Type.Array(Type.String(), { description: 'The breaks that account for this one. Empty for a root cause.' }),
  summary: Type.String(),
  differences: Type.Array(Difference),
  evidence: Type.Optional(Type.Array(EvidenceVerdict, { description: 'What a third party says.' })),
  payment: Type.Optional(UnmatchedPayment),
  suggested: Type.Optional(Type.Boolean({ description: 'The pairing of the two sides is a suggestion.' })),
  records: Type.Optional(Type.Object({ manager: Type.Array(AnyRecord), custodian: Type.Array(AnyRecord) })),
  ...TABLE_FIELDS,
});
export type Break = Static<typeof Break>;

export const PASSES = ['ref', 'one-to-one', 'order', 'run', 'group', 'totals', 'tolerance', 'manual'] as const;

export const Match = Type.Object({
  area: oneOf(RECORD_AREAS),
  pass: oneOf(PASSES),
  key: Type.String(),
  managerRefs: Ids,
  custodianRefs: Ids,
  managerEvents: Ids,
  custodianEvents: Ids,
  review: Type.Optional(Type.Boolean({ description: 'Only the sums were compared, so errors may offset.' })),
  differences: Type.Optional(Type.Array(Difference, { description: 'What a tolerance or a person let pass.' })),
});
export type Match = Static<typeof Match>;

const ClassFigures = Type.Object({ netAssets: Figure, units: Figure, unitNav: Figure });
export type ClassFigures = Static<typeof ClassFigures>;

export const ClassReport = Type.Object({
  class: Type.String(),
  currency: Type.Optional(Type.String({ description: "That of the unit NAVs, unless it is the fund's." })),
  level: Level,
  published: Value,
  deviation: Type.String({ description: '|manager − custodian| ÷ manager on unit NAVs, to 6 decimals.' }),
  manager: ClassFigures,
  custodian: ClassFigures,
});
export type ClassReport = Static<typeof ClassReport>;

export const BridgeLine = Type.Object({
  break: Type.String(),
  amount: Figure,
  tolerated: Type.Optional(Type.Boolean({ description: 'The id is one from `tolerated`, not from `breaks`.' })),
});
export type BridgeLine = Static<typeof BridgeLine>;

export const Bridge = Type.Object({
  difference: Figure,
  lines: Type.Array(BridgeLine),
  feeAccruals: Figure,
  cashInterest: Type.Optional(
    Type.String({ description: 'The part of `feeAccruals` that is interest accrued on differing cash.' }),
  ),
  unexplained: Figure,
});
export type Bridge = Static<typeof Bridge>;

export const Flag = Type.Object({
  book: Side,
  ...BookFlag.properties,
  valueDoubt: Type.Optional(CalendarDoubt),
  message: Type.String(),
});
export type Flag = Static<typeof Flag>;

export const Repeat = Type.Object(
  {
    book: Side,
    area: oneOf(RECORD_AREAS),
    ref: Type.String(),
    events: Type.Array(Type.String(), { description: 'The copies. With these cancelled, one record is left.' }),
    firstOn: Type.Optional(Type.String({ description: 'The earlier valuation day that has the first, if one does.' })),
  },
  { description: 'A record that one book has more than once under one ref. Every copy is booked.' },
);
export type Repeat = Static<typeof Repeat>;

export const ReferenceDifference = Type.Object({
  area: Area,
  keys: Type.Array(Type.String(), { description: 'The security, or what the matched records are filed under.' }),
  managerRefs: Ids,
  custodianRefs: Ids,
  differences: Type.Array(Difference),
});
export type ReferenceDifference = Static<typeof ReferenceDifference>;

export const Overdue = Type.Object({ book: Side, ...Due.properties });
export type Overdue = Static<typeof Overdue>;

export const NotChecked = Type.Object({
  area: Area,
  reason: Type.String(),
  cadence: Type.Optional(oneOf(['weekly', 'monthly'], 'Set if the area is not due today.')),
  certificates: Type.Optional(Type.Boolean({ description: 'It is the physical count that is lacking.' })),
  figures: Type.Optional(
    Type.Object(
      {
        why: oneOf(['only-manager', 'only-custodian', 'not-understood', 'defined-differently']),
        labels: Type.Array(Type.String(), { description: "The tables' own words, with both values if both have one." }),
      },
      { description: 'Set if it is figures beside the NAV that were not compared. The NAV itself was.' },
    ),
  ),
});
export type NotChecked = Static<typeof NotChecked>;

export const Doubt = Type.Object(
  { book: Side, code: Type.String(), message: Type.String() },
  { description: "A reason not to trust a file's figures. With any, the outcome is never `agreed`." },
);
export type Doubt = Static<typeof Doubt>;

export const DayReport = Type.Object({
  fund: Type.String(),
  date: BusinessDate,
  method: Type.Optional(Type.Integer({ description: 'The accounting method of the day. Absent for 1.' })),
  outcome: Outcome,
  classes: Type.Array(ClassReport),
  breaks: Type.Array(Break),
  bridge: Bridge,
  tolerated: Type.Array(Break, { description: 'Differences that a tolerance absorbs. They are not open.' }),
  matched: Type.Array(Type.Object({ area: oneOf(RECORD_AREAS), pass: oneOf(PASSES), count: Type.Integer() })),
  review: Type.Array(Match, { description: "The day's matches that a person should look at." }),
  flags: Type.Array(Flag),
  repeats: Type.Optional(Type.Array(Repeat)),
  referenceReview: Type.Optional(
    Type.Array(ReferenceDifference, { description: 'Reference data that differs and moves no value. It is no break.' }),
  ),
  overdue: Type.Array(Overdue),
  lots: Type.Optional(LotReport),
  evidence: Type.Optional(Type.Array(Type.Integer(), { description: 'The uploads weighed as evidence for the day.' })),
  notChecked: Type.Optional(
    Type.Array(NotChecked, { description: 'What is not due today, or a file cannot show. It is not agreed.' }),
  ),
  deferred: Type.Optional(
    Type.Array(Break, {
      description: 'Differences that leave the NAV alone, in areas that are not due. They open when it is.',
    }),
  ),
  doubts: Type.Optional(Type.Array(Doubt)),
});
export type DayReport = Static<typeof DayReport>;

export const worstLevel = (classes: readonly { level: Level }[]): Level =>
  LEVELS.findLast((level) => classes.some((item) => item.level === level)) ?? 'agreed';
