import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { BusinessDate, closed, Name, oneOf, PositiveAmount, TimeOfDay } from '../primitives';
import { InstructionPurposes } from '../terms/instructions';

const { Optional } = Type;

export const Sender = closed(
  { name: Name, limit: Optional(PositiveAmount), purposes: Optional(InstructionPurposes) },
  "Someone who may send instructions. `limit` is for each one, in the fund's currency.",
);
export type Sender = Static<typeof Sender>;

/** A notice lists every sender, and takes the place of the one before. */
export const NoticeFields = {
  senders: Type.Array(Sender, { maxItems: 500 }),
  effectiveDate: Optional(BusinessDate),
  effectiveTime: Optional(TimeOfDay),
};

export const Notice = Type.Object({
  id: Type.Integer({ ...Serial, description: 'That of the approval which issued it.' }),
  senders: NoticeFields.senders,
  issuedBy: Type.Array(Type.String()),
  issuedAt: Instant,
  statedFrom: Instant,
  confirmedBy: Optional(Type.String()),
  confirmedAt: Optional(Instant),
  effectiveFrom: Optional(Type.String({ description: "Absent while it waits for the custodian's confirmation." })),
});
export type Notice = Static<typeof Notice>;

export const ShownNotice = Type.Object({
  ...Notice.properties,
  status: oneOf(['unconfirmed', 'coming', 'in-force', 'replaced']),
});
export type ShownNotice = Static<typeof ShownNotice>;
