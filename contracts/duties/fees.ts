import { type Static, Type } from '@sinclair/typebox';
import { Instant } from '../api/api';
import { CalendarDoubt } from '../calendar-doubt';
import { BusinessDate, Figure, oneOf, Side } from '../primitives';

const { Optional } = Type;
const Text = Type.String();
const noted = (description: string) => Type.String({ description });

export const FEES = ['management', 'contingent', 'custody', 'sales-service'] as const;
export const Fee = oneOf(FEES);
export type Fee = Static<typeof Fee>;

export const FeePayment = Type.Object({
  date: BusinessDate,
  ref: Text,
  amount: noted('The part of the payment that is set against this period. Below zero, it came back.'),
});
export type FeePayment = Static<typeof FeePayment>;

export const BookFee = Type.Object({
  complete: Type.Boolean({ description: "Whether the book has accrued up to the period's last calendar day." }),
  broughtForward: noted('Owed at take-on.'),
  accrued: Figure,
  onRedemptions: noted('What redemptions added (fees earned) or took away (refunds, and fees no longer contingent).'),
  stated: noted('The change in what is owed on days that a valuation table stands for.'),
  payable: Figure,
  paid: Figure,
  outstanding: Figure,
  payments: Type.Array(FeePayment),
});
export type BookFee = Static<typeof BookFee>;

/** From most to least urgent. */
export const FEE_PROBLEMS = [
  'overdue',
  'overpaid',
  'paid-early',
  'underpaid',
  'amounts-differ',
  'payments-differ',
] as const;
export const FeeProblem = Type.Object({ code: oneOf(FEE_PROBLEMS), book: Optional(Side), amount: Figure });
export type FeeProblem = Static<typeof FeeProblem>;

export const FeeStatus = oneOf([
  'accruing',
  'due',
  'paid',
  'paid-late',
  'held',
  'differs',
  'wrong-payment',
  'overdue',
  'accepted',
  'not-checked',
]);
export type FeeStatus = Static<typeof FeeStatus>;

export const FeeLine = Type.Object({
  period: Text,
  end: BusinessDate,
  fee: Fee,
  class: Optional(Text),
  rates: Type.Array(Figure, { description: 'The annual rates in force during the period, in order.' }),
  exchangeBy: noted("The day by which the two sides' amounts should agree."),
  instructBy: Optional(BusinessDate),
  payBy: BusinessDate,
  exchangeByDoubt: Optional(CalendarDoubt),
  instructByDoubt: Optional(CalendarDoubt),
  payByDoubt: Optional(CalendarDoubt),
  automatic: Type.Boolean({ description: 'The custodian pays without an instruction.' }),
  manager: BookFee,
  custodian: BookFee,
  agreement: oneOf(['agreed', 'tolerated', 'differs', 'not-checked']),
  status: FeeStatus,
  problems: Type.Array(FeeProblem),
  digest: noted('Stands for the problems and the figures behind them. An acceptance names it.'),
  accepted: Optional(Type.Object({ by: Text, at: Instant, reason: Text })),
});
export type FeeLine = Static<typeof FeeLine>;

export const FeeCheck = Type.Object({
  watched: Type.Boolean({ description: 'Whether the terms set `feePayments`. If not, nothing alerts.' }),
  items: Type.Array(FeeLine, { description: 'The newest period first.' }),
});
export type FeeCheck = Static<typeof FeeCheck>;
