import { type Static, Type } from '@sinclair/typebox';
import { Instant, Serial } from '../api/api';
import { ColumnMapping, ReadOptions } from '../files/read-options';
import { Note } from '../files/statements';
import { Amount, BusinessDate, Name, oneOf, Side, Signed } from '../primitives';
import { EvidenceSource } from './report';

const closed = { additionalProperties: false };
const flag = (description: string) => Type.Optional(Type.Boolean({ description }));
const { mapping: _inline, ...reading } = ReadOptions.properties;

export const UploadUse = oneOf(['day', 'take-on', 'records', 'evidence']);
export const UploadStatus = oneOf(['previewed', 'applied', 'replaced', 'withdrawn']);

/** What a file is for, and how to read it. */
export const UploadOptions = Type.Object(
  {
    use: UploadUse,
    book: Type.Optional(Side),
    name: Type.Optional(Name),
    source: Type.Optional(EvidenceSource),
    cashAccount: Type.Optional(Name),
    partial: flag('Evidence: what the statement does not list may still exist.'),
    closes: Type.Optional(BusinessDate),
    accept: Type.Optional(
      Type.String({ maxLength: 400, description: 'Codes of problems to let pass, with commas between.' }),
    ),
    mapping: Type.Optional(Name),
    ...reading,
    apply: flag('Go on to apply it, as the `apply` route does.'),
  },
  closed,
);
export type UploadOptions = Static<typeof UploadOptions>;

export const UploadProblem = Type.Object({
  code: Type.String(),
  message: Type.String(),
  acceptable: Type.Boolean({ description: 'Whether naming its code in `accept` lets it pass.' }),
});
export type UploadProblem = Static<typeof UploadProblem>;

export const UploadPreview = Type.Object({
  effect: Type.String({ description: 'What applying it does, in a sentence.' }),
  from: Type.Optional(BusinessDate),
  through: Type.Optional(BusinessDate),
  count: Type.Integer({ description: 'How many events it holds or, as evidence, how many figures.' }),
  sample: Type.Array(Type.Unknown(), { description: 'The first 20 of them, with any list inside cut at 20 too.' }),
  problems: Type.Array(UploadProblem, { description: 'It cannot be applied while there is any.' }),
  notes: Type.Array(Note),
});
export type UploadPreview = Static<typeof UploadPreview>;

export const Upload = Type.Object({
  id: Serial,
  fund: Type.String(),
  name: Type.String(),
  bytes: Type.Integer(),
  sha256: Type.String(),
  use: UploadUse,
  book: Type.Optional(Side),
  options: Type.Partial(UploadOptions),
  status: UploadStatus,
  approval: Type.Optional(Type.Integer({ description: 'The request that is waiting for a second person.' })),
  uploadedBy: Type.String(),
  uploadedAt: Instant,
  preview: UploadPreview,
});
export type Upload = Static<typeof Upload>;

export const PhysicalCount = Type.Object(
  {
    date: BusinessDate,
    cash: Type.Optional(Type.Array(Type.Object({ account: Name, balance: Amount }, closed))),
    positions: Type.Optional(Type.Array(Type.Object({ security: Name, quantity: Signed }, closed))),
  },
  { ...closed, description: 'What was counted at the close of a day. It says nothing of what it does not list.' },
);
export type PhysicalCount = Static<typeof PhysicalCount>;

export const SavedMapping = Type.Object({ name: Name, mapping: ColumnMapping });
