import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, Name, oneOf, Positive, PositiveAmount, UnsignedAmount } from '../primitives';
import { fundEvent } from './envelope';
import { Lot, LotFigures } from './lots';

const { Optional } = Type;
const figure = Optional(UnsignedAmount);

/** What a redemption charges or gives back, beside the amount that the investor is owed. */
export const RedemptionFigures = Type.Object({
  fundFee: figure,
  agentFee: figure,
  ...LotFigures.properties,
});
export type RedemptionFigure = keyof Static<typeof RedemptionFigures>;
export const REDEMPTION_FIGURES = Object.keys(RedemptionFigures.properties) as RedemptionFigure[];

export const DealingRoute = oneOf(['conversion', 'reinvestment']);

export const UnitsConfirmed = fundEvent('units.confirmed', "The registrar's confirmation of dealing in units.", {
  ref: Name,
  class: Name,
  kind: oneOf(['subscription', 'redemption']),
  units: Positive,
  amount: PositiveAmount,
  settleDate: BusinessDate,
  via: Optional(DealingRoute),
  dealDate: Optional(BusinessDate),
  ...RedemptionFigures.properties,
  lots: Optional(Type.Array(Lot, { minItems: 1 })),
});

export const DistributionProposed = fundEvent(
  'distribution.proposed',
  "A plan to distribute, dated on its base date. It is checked against that day's close, and books nothing.",
  { ref: Name, class: Name, perUnit: Positive },
);

export const DistributionDeclared = fundEvent(
  'distribution.declared',
  'A distribution, dated on its ex-date, and owed until it is paid or reinvested.',
  { ref: Name, class: Name, perUnit: Positive, amount: PositiveAmount, payDate: BusinessDate },
);

export const PocketOpened = fundEvent('pocket.opened', "Sets a holding aside in a side pocket, at the day's close.", {
  ref: Name,
  pocket: Name,
  security: Name,
});

export const PocketPaid = fundEvent('pocket.paid', "Owes what a side pocket has realised to the pocket's holders.", {
  ref: Name,
  pocket: Name,
  amount: PositiveAmount,
  settleDate: BusinessDate,
});

export type UnitsConfirmed = Static<typeof UnitsConfirmed>;
export type DistributionProposed = Static<typeof DistributionProposed>;
export type DistributionDeclared = Static<typeof DistributionDeclared>;
export type PocketOpened = Static<typeof PocketOpened>;
export type PocketPaid = Static<typeof PocketPaid>;
