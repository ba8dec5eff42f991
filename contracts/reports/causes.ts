import { type Static, Type } from '@sinclair/typebox';
import { Figure, oneOf, Side } from '../primitives';
import { ExpectedAccrual, Trend } from './yesterday';

const { Optional } = Type;
const noted = (description: string) => Optional(Type.String({ description }));

export const CAUSES = [
  'price',
  'fx-rate',
  'trade',
  'corporate-action',
  'cost',
  'fee-accrual',
  'interest-accrual',
  'tax',
  'units',
  'payment',
  'transfer',
  'cash',
  'stated-figure',
  'other',
] as const;
export const TableCause = oneOf(CAUSES, 'What two valuation tables show of a root. `other` claims nothing.');
export type TableCause = Static<typeof TableCause>;

/** What one book has booked and the other has not. */
export const BOOKED_EVENTS = [
  'purchase',
  'sale',
  'maturity',
  'contracts-bought',
  'contracts-sold',
  'bonus',
  'dividend',
  'subscription',
  'redemption',
  'reinvestment',
  'conversion',
  'paid',
  'received',
  'placed',
  'borrowed',
  'repaid',
  'transfer',
] as const;

/** What both books have, at different figures or in different places. */
export const DISAGREEMENTS = [
  'price',
  'shadow-price',
  'exchange-rate',
  'cost',
  'trade-amount',
  'accrual',
  'balance',
  'other-security',
  'other-account',
  'sub-accounts',
  'holding',
  'units',
  'class-allocation',
] as const;

export const Possibility = Type.Object(
  {
    event: oneOf([...BOOKED_EVENTS, ...DISAGREEMENTS]),
    side: Type.Union(Side.anyOf, { description: 'The book that has the event, or the larger figure.' }),
    subject: Type.String({ description: 'The security, account, class or currency, by its name.' }),
    counterpart: noted('The other account, security or class that it concerns.'),
    quantity: noted('Shares, bonds, contracts or units.'),
    price: noted('For one of `quantity`, as the amounts imply it.'),
    amount: Optional(Figure),
    fees: Optional(Figure),
    interest: Optional(Figure),
    retained: noted("The part of a redemption's fee that stays in the fund, beside `fees`."),
    settled: Optional(Type.Boolean({ description: 'Whether its cash has moved. If not, it is owed.' })),
    manager: noted("The manager's price, rate or balance."),
    custodian: noted("The custodian's price, rate or balance."),
  },
  { description: 'What may have happened. Its figures are never negative, but for the two balances.' },
);
export type Possibility = Static<typeof Possibility>;

export const CauseFacts = Type.Object(
  {
    either: Type.Array(Possibility, { description: 'Each fits the figures. The correcting entries follow the first.' }),
    tax: noted('The part of the effect that is VAT and surcharges on the gain.'),
    income: noted("The part of the effect that is a money fund's income, passed on to its holders."),
    estimated: Optional(
      Type.Boolean({ description: 'It shares an account with other causes, and only their sum is known to the fen.' }),
    ),
    equalisationEstimated: Optional(
      Type.Boolean({
        description: "No known unit NAV gives a redemption's gross amount, so its equalisation may hide a fee.",
      }),
    ),
    rivals: Optional(
      Type.Array(Type.String(), { description: 'Some of the differences that fit it equally. None was joined.' }),
    ),
    mayBeIn: noted('A cash account in which another cause could hide its settlement.'),
    elsewhere: noted('The part of the difference in this balance that other causes account for.'),
  },
  { description: "What a root's sentence is made from, in either language." },
);
export type CauseFacts = Static<typeof CauseFacts>;

export const EntryLine = Type.Object({
  account: Type.String({ description: "As this side's table has it. Failing that, the standard chart's code." }),
  name: Type.String(),
  code: Type.String({ description: 'The code in the standard chart.' }),
  debit: Optional(Figure),
  credit: Optional(Figure),
  security: Optional(Type.String()),
  part: Optional(oneOf(['cost', 'gain'], "Whether it moves a holding's cost or its valuation gain.")),
  quantity: noted('The change in the quantity held.'),
  class: Optional(Type.String()),
  units: noted("The change in the class's units."),
});
export type EntryLine = Static<typeof EntryLine>;

export const CorrectingEntries = Type.Object(
  { manager: Type.Array(EntryLine), custodian: Type.Array(EntryLine) },
  { description: 'What each side would post to agree with the other. Only the side that is wrong posts its entry.' },
);
export type CorrectingEntries = Static<typeof CorrectingEntries>;

/** The fields that a break has only if a valuation table was compared. */
export const TABLE_FIELDS = {
  name: noted('The name of the security or account.'),
  cause: Optional(TableCause),
  facts: Optional(CauseFacts),
  remarks: Optional(
    Type.Array(Type.Object({ en: Type.String(), zh: Type.String() }), {
      description: 'Sentences that follow its own, from what is known beside the two tables.',
    }),
  ),
  entries: Optional(CorrectingEntries),
  trend: Optional(Trend),
  expected: Optional(ExpectedAccrual),
  disputed: Optional(
    Type.Boolean({
      description: 'Both tables state a cumulative NAV, and the unit NAVs do not account for its difference.',
    }),
  ),
};
