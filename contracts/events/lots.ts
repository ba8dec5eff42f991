import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, Figure, Name, oneOf, Positive, Side, UnsignedAmount, YesOrNo } from '../primitives';

const { Optional } = Type;
const amount = Optional(UnsignedAmount);

export const SalesChannel = oneOf(['direct', 'agent']);
export type SalesChannel = Static<typeof SalesChannel>;

/** The figures of a redemption that depend on when each of its units was bought. */
export const LotFigures = Type.Object({
  excessFee: amount,
  contingentEarned: amount,
  contingentRefund: amount,
  serviceFeeRefund: amount,
});
export type LotFigures = Static<typeof LotFigures>;
export type LotFigure = keyof LotFigures;
export const LOT_FIGURES = Object.keys(LotFigures.properties) as LotFigure[];

export const OpenLot = Type.Object({
  entryDate: BusinessDate,
  units: Positive,
  channel: Optional(SalesChannel),
  entryDealDate: Optional(BusinessDate),
  offerPeriod: Optional(YesOrNo),
  // The rest is read only where the books do not go back far enough.
  entryNav: Optional(Positive),
  entryCumulativeNav: Optional(Positive),
  entryBenchmark: Optional(Positive),
  accruedUntil: Optional(BusinessDate),
  accruedContingent: amount,
  accruedExcess: amount,
  accruedServiceFee: amount,
});
export type OpenLot = Static<typeof OpenLot>;

export const Lot = Type.Object(
  { ref: Optional(Name), ...OpenLot.properties, ...LotFigures.properties },
  { description: "Units that were confirmed together on `entryDate`, with the registrar's figures for them." },
);
export type Lot = Static<typeof Lot>;

export const LotCase = oneOf(['short', 'shortfall', 'ordinary', 'excess']);
export type LotCase = Static<typeof LotCase>;

export const LotGap = oneOf([
  'lots',
  'channel',
  'entryNav',
  'entryCumulativeNav',
  'entryBenchmark',
  'exitNav',
  'missingDay',
  'exitBenchmark',
  'distributed',
  'accruedUntil',
  'accruedContingent',
  'accruedExcess',
  'accruedServiceFee',
]);
export type LotGap = Static<typeof LotGap>;

const noted = (description: string) => Optional(Type.String({ description }));

export const LotWorking = Type.Object({
  days: Type.Integer({ description: 'D: calendar days from the confirmation of entry to that of exit.' }),
  exitCumulativeNav: noted('A.'),
  entryCumulativeNav: noted('B.'),
  entryNav: noted('C.'),
  annualReturn: noted('R, to 8 decimals. The case is decided on the exact figure.'),
  netReturn: noted('R*: R after the estimated excess fee.'),
  benchmarkReturn: noted('Rb.'),
  estimatedExcess: noted('Mc.'),
  contingent: noted('The contingent fee that the lot has borne.'),
  case: Optional(LotCase),
  ours: Type.Partial(Type.Record(Type.KeyOf(LotFigures), Figure), {
    description: 'One that is absent is not evaluated.',
  }),
  missing: Type.Array(LotGap, { description: 'What it would take to evaluate the rest.' }),
});
export type LotWorking = Static<typeof LotWorking>;

export const LotStatus = oneOf(['differs', 'not-evaluated', 'agrees']);
export type LotStatus = Static<typeof LotStatus>;

export const CheckedLot = Type.Object({
  ref: Type.String({ description: "The redemption's." }),
  books: Type.Array(Side, { description: 'Those that were sent this lot.' }),
  class: Type.String(),
  lot: noted("The lot's own `ref`."),
  entryDate: Optional(BusinessDate),
  channel: Optional(SalesChannel),
  units: Figure,
  status: LotStatus,
  registrar: Type.Record(Type.KeyOf(LotFigures), Figure),
  differing: Type.Array(Type.KeyOf(LotFigures)),
  ...LotWorking.properties,
  days: Optional(LotWorking.properties.days),
});
export type CheckedLot = Static<typeof CheckedLot>;

export const LOTS_IN_REPORT = 500;

export const LotReport = Type.Object(
  {
    counts: Type.Object({ differs: Type.Integer(), 'not-evaluated': Type.Integer(), agrees: Type.Integer() }),
    items: Type.Array(CheckedLot, { description: `The first ${LOTS_IN_REPORT} that do not agree.` }),
  },
  { description: "The registrar's figures against ours. The registrar's govern, so a difference is no break." },
);
export type LotReport = Static<typeof LotReport>;

export const LotEstimate = Type.Object({
  dealDate: BusinessDate,
  confirmDate: BusinessDate,
  ...LotWorking.properties,
});
export type LotEstimate = Static<typeof LotEstimate>;
