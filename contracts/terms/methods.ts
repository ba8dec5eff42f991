import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate } from '../primitives';
import type { Pair } from '../words';

/** Oldest first. A released method never changes, so that its days can always be rebuilt. */
export const METHODS = [1, 2] as const;
export type Method = (typeof METHODS)[number];

export const FIRST_METHOD: Method = 1;
export const NEWEST_METHOD: Method = 2;

export const Method = Type.Unsafe<Method>(
  Type.Integer({
    minimum: FIRST_METHOD,
    maximum: NEWEST_METHOD,
    description: `an accounting method from ${FIRST_METHOD} to ${NEWEST_METHOD}`,
  }),
);

/** The method as a report states it. The first is left out, because its stored reports have no such field. */
export const methodNamed = (method: Method): Method | undefined => (method === FIRST_METHOD ? undefined : method);

/** What each method books differently from the one before it. */
export const CORRECTIONS: Record<Method, readonly Pair[]> = {
  1: [],
  2: [],
};

export const FundMethod = Type.Object({
  method: Type.Integer({ description: 'The one in force today.' }),
  history: Type.Array(Type.Object({ method: Type.Integer(), from: Type.Optional(BusinessDate) }), {
    description: 'Oldest first, moves that are still to come included.',
  }),
  newer: Type.Array(
    Type.Object({
      method: Type.Integer(),
      corrects: Type.Array(Type.Object({ en: Type.String(), zh: Type.String() })),
    }),
    { description: 'The methods that the fund could move to.' },
  ),
});
export type FundMethod = Static<typeof FundMethod>;
