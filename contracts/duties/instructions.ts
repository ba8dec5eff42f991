import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { CalendarDoubt } from '../calendar-doubt';
import { Instrument } from '../events/instruments';
import {
  BusinessDate,
  Currency,
  closed,
  Name,
  oneOf,
  Positive,
  PositiveAmount,
  Remark,
  TimeOfDay,
  Unsigned,
} from '../primitives';
import { InstructionPurpose } from '../terms/instructions';

const { Optional } = Type;
const Text = Type.String();

export const InstructedTrade = closed(
  {
    security: Name,
    side: oneOf(['buy', 'sell']),
    quantity: Positive,
    price: Unsigned,
    counterparty: Optional(Name),
    dealtOn: Optional(BusinessDate),
    instrument: Optional(Type.Omit(Instrument, ['security'], { additionalProperties: false })),
  },
  'The deal that the money is for. With `dealtOn` it is in effect already. A sale delivers securities, and brings `amount` in.',
);

export const Instruction = closed(
  {
    id: Name,
    fund: Name,
    sender: Name,
    purpose: Optional(InstructionPurpose),
    reason: Optional(Remark),
    account: Optional(Name),
    amount: Optional(PositiveAmount),
    currency: Optional(Currency),
    payee: Optional(
      closed({ name: Optional(Name), account: Optional(Name), bank: Optional(Name), bankCode: Optional(Name) }),
    ),
    payDate: Optional(BusinessDate),
    payAt: Optional(TimeOfDay),
    arrivalDate: Optional(BusinessDate),
    class: Optional(Name),
    document: Optional(Name),
    trade: Optional(InstructedTrade),
  },
  'A payment that the manager asks for. One that lacks an element is recorded, and fails its check.',
);
export type Instruction = Static<typeof Instruction>;

export const InstructionSent = Type.Object(
  { type: Type.Literal('instruction.sent'), ...Instruction.properties },
  { title: 'instruction.sent', description: Instruction.description, additionalProperties: false },
);
export const InstructionWithdrawn = Type.Object(
  { type: Type.Literal('instruction.withdrawn'), id: Name, fund: Name, sender: Name, reason: Remark },
  { title: 'instruction.withdrawn', description: 'Withdraws one that is not executed.', additionalProperties: false },
);
export const InstructionMessage = Type.Union([InstructionSent, InstructionWithdrawn]);
export type InstructionMessage = Static<typeof InstructionMessage>;

export const InstructionStatus = oneOf(['accepted', 'kept', 'suspended', 'refused', 'withdrawn', 'executed']);
export type InstructionStatus = Static<typeof InstructionStatus>;

export const FINDING_CODES = [
  'element-missing',
  'unknown-account',
  'unknown-class',
  'wrong-currency',
  'arrival-too-early',
  'amount-over-trade',
  'date-passed',
  'no-notice',
  'unknown-sender',
  'purpose-not-allowed',
  'over-authority',
  'no-rate',
  'not-working-day',
  'after-cut-off',
  'short-lead',
  'deadline-missed',
  'cash-short',
  'securities-short',
  'book-not-ready',
  'book-behind',
  'over-fee-owed',
  'limit-breached',
  'limit-not-evaluated',
  'trade-not-tried',
  'trade-in-doubt',
  'trade-noted',
  'limits-by-hand',
  'correction-due',
  'paid-first',
  'likely-repeat',
  'ref-shared',
  'ref-used',
  'by-hand',
] as const;

export const InstructionFinding = Type.Object({
  code: oneOf(FINDING_CODES),
  subject: Type.String({
    description: 'The field, sender, account, security, limit or other instruction that it is about.',
  }),
  value: Optional(Text),
  valueZh: Optional(Type.String({ description: 'Where `value` is a sentence, the same in Chinese.' })),
  bound: Optional(Text),
  doubt: Optional(CalendarDoubt),
  message: Text,
});
export type InstructionFinding = Static<typeof InstructionFinding>;

export const TrackedInstruction = Type.Object({
  fund: Text,
  id: Text,
  revision: Type.Integer({ description: 'It grows with every change.' }),
  status: InstructionStatus,
  findings: Type.Array(InstructionFinding, { description: 'Why it has that status, and what else to know.' }),
  instruction: Instruction,
  origin: Type.String({ description: 'The user who sent it, or its topic, partition and offset.' }),
  sentAt: Instant,
  receivedAt: Type.String({ description: 'When it counts as received: for one that was kept, when the cash came.' }),
  changedAt: Instant,
  dueDate: Optional(Type.String({ description: "The day whose close must show it in the custodian's book." })),
  dueDateDoubt: Optional(CalendarDoubt),
  dueAt: Optional(Type.String({ description: 'The set time by which it is to be paid, if it has one.' })),
  notice: Optional(Serial),
  releasedBy: Optional(Type.Array(Text, { description: 'The two people who let it go on after a suspension.' })),
  executedBy: Optional(Text),
  paymentRef: Optional(Text),
  paid: Optional(
    Type.Object(
      { date: BusinessDate, events: Type.Array(Text), refs: Type.Array(Text) },
      { description: "Its movements in the custodian's book." },
    ),
  ),
});
export type TrackedInstruction = Static<typeof TrackedInstruction>;

export const InstructionStatusMessage = Type.Object(
  {
    type: Type.Literal('instruction.changed'),
    ...Type.Pick(TrackedInstruction, ['fund', 'id', 'revision', 'status', 'findings', 'changedAt', 'paid']).properties,
  },
  { title: 'instruction.changed', description: 'Where an instruction stands. The greatest `revision` holds.' },
);
export type InstructionStatusMessage = Static<typeof InstructionStatusMessage>;
