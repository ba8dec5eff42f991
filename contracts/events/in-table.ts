import { type Static, Type } from '@sinclair/typebox';
import { Currency, Name, YesOrNo } from '../primitives';
import { InstrumentKind } from './instruments';

// What a valuation table says of a cash account or a holding, beside its figures.

const { Optional } = Type;

const row = {
  account: Type.String({ description: "the table's own code for it" }),
  name: Type.String(),
  code: Type.String({ pattern: '^[123]\\d{3}$', description: 'a four-digit code from the chart of accounts' }),
  currency: Optional(Currency),
};

export const CashInTable = Type.Object({
  ...row,
  // A term, notice or negotiated deposit. Nothing can be paid from it.
  term: Optional(YesOrNo),
  // The account that has this money in a book which does not keep it apart.
  within: Optional(Name),
});
export type CashInTable = Static<typeof CashInTable>;

export const HoldingInTable = Type.Object({
  ...row,
  kind: Optional(InstrumentKind),
  market: Optional(Name),
  tags: Optional(Type.Array(Type.String())),
  // Its value is not quantity × the table's price, as that is in another currency or for a part of a contract.
  scaled: Optional(YesOrNo),
});
export type HoldingInTable = Static<typeof HoldingInTable>;
