import { type Static, Type } from '@sinclair/typebox';
import { oneOf } from '../primitives';

const { Optional } = Type;
const Text = Type.String();

export const Concern = Type.Object(
  {
    code: oneOf([
      ...(['oversale', 'locked-sale', 'wrong-way', 'past-maturity', 'cash-short', 'margin-shortfall'] as const),
      ...(['no-limits', 'nothing-checked', 'not-evaluated', 'outside-unbound', 'unknown-security'] as const),
      ...(['zero-price', 'far-price', 'amount-differs', 'no-price', 'stale-price', 'old-price'] as const),
      ...(['book-restating', 'closes-unseen', 'book-behind'] as const),
    ]),
    weight: oneOf(['breach', 'not-evaluated', 'note'], 'The best verdict that it leaves. A note leaves any.'),
    trade: Optional(Type.Integer({ description: 'The place of the trade in the request, from 0.' })),
    subject: Type.String({ description: 'The security, currency or limits that it is about.' }),
    value: Optional(Text),
    bound: Optional(Text),
    message: Text,
  },
  { description: 'What speaks against proposed trades, or against trusting their check, besides a limit.' },
);
export type Concern = Static<typeof Concern>;
