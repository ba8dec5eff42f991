import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { CalendarDoubt } from '../calendar-doubt';
import { ReadOptions } from '../files/read-options';
import { BusinessDate, closed, Figure, Name, oneOf, Unsigned } from '../primitives';
import { CALLED_OCCASIONS, RegisterOccasion } from '../terms/register';

const { Optional } = Type;
const Text = Type.String();

/** A register's file has these limits in place of `FILE_LIMITS`. */
export const REGISTER_LIMITS = {
  bytes: 128 * 1024 * 1024,
  unpackedBytes: 450 * 1024 * 1024,
  rows: 2_000_000,
  cells: 25_000_000,
} as const;

export const RegisterLine = closed({
  name: Name,
  idNumber: Optional(Name),
  account: Optional(Name),
  category: Optional(Name),
  class: Optional(Name),
  units: Unsigned,
});
export type RegisterLine = Static<typeof RegisterLine>;

export const RegisterDocument = closed({
  fund: Optional(Name),
  date: Optional(BusinessDate),
  holders: Type.Array(RegisterLine),
});

const header = Optional(Name);
const { encoding, delimiter, decimalMark, dateOrder, sheet } = ReadOptions.properties;

export const RegisterOptions = closed({
  nameColumn: header,
  idNumberColumn: header,
  accountColumn: header,
  categoryColumn: header,
  classColumn: header,
  unitsColumn: header,
  classes: Optional(
    Type.String({
      maxLength: 4000,
      pattern: '^[^:,]+:[^:,]+(,[^:,]+:[^:,]+)*$',
      description: "a list of the file's names for classes, such as 000001:A,000002:C",
    }),
  ),
  encoding,
  delimiter,
  decimalMark,
  dateOrder,
  sheet,
});
export type RegisterOptions = Static<typeof RegisterOptions>;

const Holding = {
  rank: Type.Integer({ description: 'The largest holder is 1.' }),
  units: Figure,
  share: Type.String({ description: "Of all the fund's units, cut off at 6 decimals." }),
};

export const Holder = Type.Object({
  ...Holding,
  large: Type.Boolean(),
  name: Text,
  idNumber: Optional(Text),
  accounts: Type.Array(Text),
  category: Optional(Text),
  classes: Type.Array(Type.Object({ class: Text, units: Figure })),
});
export type Holder = Static<typeof Holder>;

export const Snapshot = Type.Object(
  {
    version: Serial,
    sentBy: Text,
    sentAt: Instant,
    sha256: Text,
    format: Text,
    holders: Type.Integer(),
    units: Figure,
    classes: Type.Array(Type.Object({ class: Text, units: Figure })),
    largeHolders: Type.Array(Type.Object(Holding)),
    notes: Type.Array(Text),
  },
  { description: 'It names no holder.' },
);
export type Snapshot = Static<typeof Snapshot>;

const booked = Optional(Type.String({ description: 'Absent if the book has no such day.' }));

export const ClassUnits = Type.Object({ class: Text, register: Figure, manager: booked, custodian: booked });
export type ClassUnits = Static<typeof ClassUnits>;

export const RegisterStatus = oneOf(['due', 'overdue', 'not-checked', 'differs', 'agreed', 'waived', 'not-required']);
export type RegisterStatus = Static<typeof RegisterStatus>;

export const RegisterDay = Type.Object({
  fund: Text,
  date: BusinessDate,
  status: RegisterStatus,
  required: Type.Array(
    Type.Object({
      occasion: RegisterOccasion,
      dueDate: BusinessDate,
      dueDateDoubt: Optional(CalendarDoubt),
      clause: Optional(Text),
    }),
  ),
  snapshot: Optional(Snapshot),
  units: Type.Array(ClassUnits),
});
export type RegisterDay = Static<typeof RegisterDay>;

export const RegisterCall = closed({ occasion: oneOf(CALLED_OCCASIONS) });

export const HolderSearch = closed({ text: Name, version: Optional(Serial) });
