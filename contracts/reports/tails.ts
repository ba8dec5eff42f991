import { type Static, Type } from '@sinclair/typebox';
import { Serial } from '../api/api';
import { BusinessDate, Figure } from '../primitives';
import { Restated } from './publication';
import { Area, ClassReport } from './report';

export const TailDay = Type.Object({
  date: BusinessDate,
  reportVersion: Serial,
  absorbed: Type.String({ description: "What the tolerated differences come to, the manager's less the custodian's." }),
  clause: Type.Optional(Type.String({ description: "Set if they moved a unit NAV, and the manager's was published." })),
  classes: Type.Array(ClassReport, { description: 'The classes that differ, if nothing but tails parts the books.' }),
  restated: Type.Optional(Restated),
  causes: Type.Array(
    Type.Object({
      area: Area,
      key: Type.String(),
      summary: Type.String(),
      summaryZh: Type.String(),
      amount: Type.Optional(Figure),
    }),
  ),
});
export type TailDay = Static<typeof TailDay>;

export const TailDifferences = Type.Object({ period: Type.String(), items: Type.Array(TailDay) });
export type TailDifferences = Static<typeof TailDifferences>;
