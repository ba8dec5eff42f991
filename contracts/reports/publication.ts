import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { ShownClass } from '../books/book-views';
import { CashBalance, ClassValue, Position } from '../books/closed-day';
import { StatedFigure } from '../files/statements';
import { BusinessDate, Figure, oneOf } from '../primitives';
import { Area, LEVELS, Level, NotChecked } from './report';
import { CLASS_FIGURES } from './stated-figures';

const official = {
  fund: Type.String(),
  date: BusinessDate,
  at: Instant,
  classes: Type.Array(ClassValue, { description: "The manager's figures." }),
  managerDigest: Type.String({ description: "The manager's closed day that the figures come from." }),
};

export const Publication = Type.Object({
  ...official,
  basis: oneOf(['agreed', 'tail', 'deadline', 'declared', 'released']),
  by: Type.Array(Type.String(), { description: 'The two people who declared or released it.' }),
  clause: Type.Optional(Type.String({ description: "Why the manager's book prevails." })),
  reportVersion: Type.Optional(Serial),
  custodian: Type.Optional(Type.Array(ClassValue)),
  dissent: Type.Optional(Type.String({ description: 'Absent if the custodian confirmed the figures.' })),
  openBreaks: Type.Array(Type.Object({ id: Type.String(), area: Area, key: Type.String(), summary: Type.String() })),
  notChecked: Type.Optional(Type.Array(NotChecked)),
});
export type Publication = Static<typeof Publication>;

const CorrectedFigure = Type.Object({ figure: oneOf([...CLASS_FIGURES]), published: Figure, corrected: Figure });

export const Restatement = Type.Object({
  ...official,
  number: Serial,
  grades: Type.Array(
    Type.Object({
      class: Type.String(),
      published: Figure,
      corrected: Figure,
      deviation: Figure,
      level: Level,
      figures: Type.Optional(
        Type.Array(CorrectedFigure, {
          description: 'Other published figures that were wrong. Any makes `level` at least `error`.',
        }),
      ),
    }),
    { description: 'Each published unit NAV, graded against the corrected one.' },
  ),
});
export type Restatement = Static<typeof Restatement>;

export const ErrorCause = oneOf(['calculation', 'manager-data', 'market-data', 'force-majeure']);
export type ErrorCause = Static<typeof ErrorCause>;

export const Restated = Type.Object(
  {
    number: Restatement.properties.number,
    at: Instant,
    level: oneOf(LEVELS, 'The worst of `grades`. `agreed` if the published figures stand again.'),
    worstLevel: oneOf(LEVELS, "The worst grade of any of the day's restatements."),
    grades: Restatement.properties.grades,
    awaitsCause: Type.Boolean({ description: 'A published unit NAV was wrong, and two people have yet to say why.' }),
    cause: Type.Optional(ErrorCause),
  },
  { description: "The day's latest restatement. Absent if it has none." },
);
export type Restated = Static<typeof Restated>;

export const Compensation = Type.Object({
  confirmedOn: Type.Optional(Type.String({ description: 'The day whose confirmations were dealt at the wrong NAV.' })),
  final: Type.Boolean({ description: "False until the manager's book has closed that day." }),
  classes: Type.Array(
    Type.Object({
      class: Type.String(),
      currency: Type.Optional(Type.String({ description: "That of this class's amounts, unless it is the fund's." })),
      subscribedUnits: Figure,
      redeemedUnits: Figure,
      fundGain: Type.String({ description: 'What the fund gained by the error. Negative is a loss.' }),
      owedToInvestors: Figure,
      owedToFund: Figure,
    }),
  ),
  cause: ErrorCause,
  managerBears: Type.String({ description: "In the fund's currency, at the rates of the day in error." }),
  custodianBears: Figure,
  reason: Type.String(),
});
export type Compensation = Static<typeof Compensation>;

export const PublicationHistory = Type.Object({
  publication: Publication,
  restatements: Type.Array(Restatement),
  compensation: Type.Optional(Compensation),
});
export type PublicationHistory = Static<typeof PublicationHistory>;

const disputes = {
  disputed: Type.Array(Type.String(), { description: 'The fields that the custodian does not confirm.' }),
  breaks: Type.Array(Type.String()),
};

export const OfficialDay = Type.Object({
  fund: Type.String(),
  date: BusinessDate,
  basis: Publication.properties.basis,
  restatement: Type.Integer({ description: 'The restatement that the figures come from, or 0.' }),
  restated: Type.Optional(Restated),
  reconciled: Type.Boolean({ description: 'False if there is no report on these figures; then all are disputed.' }),
  classes: Type.Array(Type.Object({ ...ShownClass.properties, ...disputes })),
  positions: Type.Array(Type.Object({ ...Position.properties, ...disputes }), {
    description: 'None of a side pocket.',
  }),
  cash: Type.Array(Type.Object({ ...CashBalance.properties, ...disputes })),
  figures: Type.Optional(
    Type.Array(StatedFigure, { description: "All that the manager's valuation table publishes beside its NAV." }),
  ),
  notChecked: Type.Optional(Type.Array(NotChecked, { description: 'In these areas, undisputed is not agreed.' })),
});
export type OfficialDay = Static<typeof OfficialDay>;

export const NavMessage = Type.Object(
  {
    id: Type.String({ description: 'The same on every delivery of this message.' }),
    type: oneOf(['nav.published', 'nav.restated']),
    ...official,
    basis: Publication.properties.basis,
    restatement: OfficialDay.properties.restatement,
    level: Type.Optional(Restated.properties.level),
    grades: Type.Optional(Restatement.properties.grades),
  },
  { title: 'nav', description: 'A NAV was published, or a published one was restated.' },
);
export type NavMessage = Static<typeof NavMessage>;
