import { type Static, Type } from '@sinclair/typebox';
import { Instant, Note, Serial } from '../api/api';
import { BusinessDate, closed } from '../primitives';

export const RepeatingDay = Type.Object({ fund: Type.String(), date: BusinessDate });
export type RepeatingDay = Static<typeof RepeatingDay>;

export const RepeatsAcceptance = closed({ version: Serial, reason: Note });
export type RepeatsAcceptance = Static<typeof RepeatsAcceptance>;

export const RepeatsStanding = Type.Object({
  accepted: Type.Optional(
    Type.Object(
      { by: Type.String(), at: Instant, reason: Type.String() },
      { description: 'Someone has found that the records which the latest report doubts are separate ones.' },
    ),
  ),
});
export type RepeatsStanding = Static<typeof RepeatsStanding>;
