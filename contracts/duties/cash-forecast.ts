import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { CalendarDoubt } from '../calendar-doubt';
import { CASH_PURPOSES } from '../kinds';
import { BusinessDate, closed, Figure, Name, oneOf, UnsignedAmount } from '../primitives';

const { Optional } = Type;
const Text = Type.String();

export const ReceiptFields = closed(
  {
    account: Name,
    amount: UnsignedAmount,
    purpose: oneOf(['settlement', ...CASH_PURPOSES]),
    date: Optional(BusinessDate),
    from: Optional(Name),
  },
  'Cash that has come in, today or on `date`. `from` is the account that a transfer left. An amount of 0 takes the advice back.',
);
export type ReceiptFields = Static<typeof ReceiptFields>;

export const ReceiptAdvice = closed(
  {
    ...ReceiptFields.properties,
    correction: Optional(Type.Boolean({ description: 'It is meant to replace the receipt under this reference.' })),
  },
  ReceiptFields.description,
);
export type ReceiptAdvice = Static<typeof ReceiptAdvice>;

const advised = { ...ReceiptFields.properties, by: Text, at: Instant };

export const HeldAdvice = Type.Object({
  advice: Serial,
  ...advised,
  advisedOn: BusinessDate,
  bookedOn: Optional(Type.String({ description: 'The close that has this cash under this reference already.' })),
});
export type HeldAdvice = Static<typeof HeldAdvice>;

export const ReceiptDecision = closed(
  { advice: Serial, as: oneOf(['correction', 'separate', 'mistake']), ref: Optional(Name) },
  'What a held advice was: a correction of the receipt, separate cash that is to count under `ref`, or a mistake.',
);
export type ReceiptDecision = Static<typeof ReceiptDecision>;

export const CashReceipt = Type.Object({
  id: Text,
  ...advised,
  date: BusinessDate,
  resembles: Optional(Type.String({ description: 'An earlier receipt of the same cash that day. Both count.' })),
  held: Optional(Type.Array(HeldAdvice, { description: 'Other advices under its reference. They do not count.' })),
  past: Optional(
    Type.Array(Type.Object({ ...advised, outcome: oneOf(['replaced', 'separate', 'mistake']), ref: Optional(Text) }), {
      description: 'What it was before each correction, and the held advices that did not replace it.',
    }),
  ),
});
export type CashReceipt = Static<typeof CashReceipt>;

export const CashFlow = Type.Object({
  date: Type.String({ description: 'When it is due, which for a late one is before the day that lists it.' }),
  currency: Text,
  purpose: Text,
  amount: Type.String({ description: 'Positive is money in.' }),
  ref: Optional(Text),
  instruction: Optional(Text),
});
export type CashFlow = Static<typeof CashFlow>;

export const Shortfall = Type.Object(
  {
    amount: Figure,
    fundBy: Instant,
    fundByDoubt: Optional(CalendarDoubt),
    pledge: Type.String({ description: 'What the securities pledged must be worth, if it is not funded in time.' }),
    securities: Type.Array(Type.Object({ security: Text, quantity: Figure, value: Figure }), {
      description: 'Holdings that would do, largest first, at the last close.',
    }),
  },
  { description: "What the cash in hand lacks for the next day's settlement of trades." },
);
export type Shortfall = Static<typeof Shortfall>;

export const CurrencyForecast = Type.Object({
  currency: Text,
  opening: Type.String({ description: 'Bank accounts and the settlement reserve, with the receipts advised since.' }),
  days: Type.Array(
    Type.Object({ date: BusinessDate, doubt: Optional(CalendarDoubt), flows: Type.Array(CashFlow), closing: Figure }),
  ),
  overdue: Type.Array(CashFlow, { description: 'Money that should have come in. It is not counted on.' }),
  shortfall: Optional(Shortfall),
});
export type CurrencyForecast = Static<typeof CurrencyForecast>;

export const Oversale = Type.Object({
  security: Text,
  quantity: Figure,
  since: BusinessDate,
  makeGoodBy: BusinessDate,
  makeGoodByDoubt: Optional(CalendarDoubt),
});
export type Oversale = Static<typeof Oversale>;

export const CashForecast = Type.Object({
  fund: Text,
  date: Type.String({ description: "The custodian's last closed day, which it starts from." }),
  behind: Type.Boolean({ description: 'That book is restating, or has not closed the last working day.' }),
  accounts: Type.Array(
    Type.Object({ account: Text, currency: Text, balance: Figure, received: Figure, reserved: Figure, free: Figure }),
  ),
  receipts: Type.Array(CashReceipt),
  heldReceipts: Type.Array(CashReceipt, { description: 'Those with advices that wait for a person.' }),
  currencies: Type.Array(CurrencyForecast),
  oversales: Type.Array(Oversale),
});
export type CashForecast = Static<typeof CashForecast>;
