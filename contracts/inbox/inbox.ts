import { type Static, Type } from '@sinclair/typebox';
import { Instant, pageQuery, Serial } from '../api/api';
import { BusinessDate, closed, Name, oneOf, Remark, SIDES, Side } from '../primitives';
import { UploadOptions, UploadStatus, UploadUse } from '../reports/uploads';
import { Terms } from '../terms/terms';
import { InboxCause } from './causes';

const { Optional } = Type;

/** What one request, or one archive with all those inside it, may hold. Each file also has `FILE_LIMITS`. */
export const INBOX_LIMITS = { files: 5000, bytes: 200 * 1024 * 1024, nesting: 3 } as const;

export const INBOX_STATUSES = [
  'received',
  'to-approve',
  'waiting',
  'placed',
  'opened',
  'duplicate',
  'superseded',
  'dismissed',
] as const;
export const InboxStatus = oneOf(
  INBOX_STATUSES,
  '`received` is stored and about to be read. `opened` is an archive or a workbook whose parts are listed as files.',
);
export type InboxStatus = Static<typeof InboxStatus>;

const { book: _book, name: _name, use: _use, closes: _closes, apply: _apply, ...options } = UploadOptions.properties;

/** The body of `POST /v1/inbox/files/{id}/place`. What it leaves out is found by content, as usual. */
export const Placing = closed({
  side: Optional(oneOf(SIDES, 'Whose file it is. Only for one that waits because of its sender, which needs it.')),
  fund: Optional(Name),
  use: Optional(oneOf(['take-on'], 'Takes the book on from this table, in place of any take-on that it has.')),
  ...options,
  remember: Optional(
    Type.Boolean({ description: "Adds the name, code or account that the file gives to the fund's `otherNames`." }),
  ),
  reason: Optional(Remark),
});
export type Placing = Static<typeof Placing>;

/** What a file says of itself. */
export const FileSubject = Type.Object({
  kind: oneOf(['valuation', 'cash', 'holdings', 'trades']),
  date: Optional(BusinessDate),
  fundName: Optional(Type.String()),
  fundCode: Optional(Type.String()),
  account: Optional(Type.String()),
});
export type FileSubject = Static<typeof FileSubject>;

/**
 * An item of `GET /v1/inbox/files`, and the answer of `GET /v1/inbox/files/{id}` and of each action on it.
 * `GET /v1/inbox/files/{id}/original` has its bytes.
 */
export const InboxFile = Type.Object({
  id: Serial,
  side: Side,
  name: Type.String(),
  origin: Type.String({ description: 'Where it came from, in words.' }),
  parent: Optional(Type.Integer({ description: 'The archive or workbook that it came in.' })),
  part: Optional(Type.String({ description: 'Which table or account of that workbook it is.' })),
  batch: Type.Integer({ description: 'Files that came together have the same.' }),
  bytes: Type.Integer(),
  sha256: Type.String({ description: 'Empty if the file was too large to keep.' }),
  receivedAt: Instant,
  receivedFrom: Type.String({ description: 'The user, or a source such as `(folder)`.' }),
  status: InboxStatus,
  ...Type.Partial(FileSubject).properties,
  fund: Optional(Type.String()),
  upload: Optional(Type.Integer({ description: "The fund's upload that it became, or that it repeats." })),
  use: Optional(UploadUse),
  uploadStatus: Optional(UploadStatus),
  cause: Optional(InboxCause),
  summary: Optional(Type.String({ description: 'The cause in a sentence.' })),
  summaryZh: Optional(Type.String()),
  effect: Optional(oneOf(['take-on', 'day', 'replaces'], 'What a table that is `to-approve` would be to its book.')),
  other: Optional(Type.Integer({ description: 'The file that it repeats, or that superseded it.' })),
  approval: Optional(Type.Integer({ description: 'The request that is waiting for a second person.' })),
  placing: Optional(Placing),
  dismissed: Optional(Type.Object({ by: Type.String(), reason: Type.String() })),
});
export type InboxFile = Static<typeof InboxFile>;

export const InboxQuery = pageQuery({
  status: Optional(InboxStatus),
  side: Optional(Side),
  fund: Optional(Name),
  batch: Optional(Serial),
});

/**
 * The answer of `POST /v1/inbox/{side}`, which takes a multipart form with any number of files, or one file or zip as
 * the body with `?name=`. The files are on disk, and are placed in the background.
 */
export const InboxReceipt = Type.Object({
  batch: Serial,
  files: Type.Array(Type.Object({ id: Serial, name: Type.String() })),
  approval: Optional(Type.Integer({ description: "An operator's one request for the whole batch." })),
});
export type InboxReceipt = Static<typeof InboxReceipt>;

/** The body of `POST /v1/inbox/files/{id}/dismiss`. `POST /v1/inbox/files/{id}/retry` has none. */
export const Dismissal = closed({ reason: Remark });

/** An item of `GET /v1/inbox/unknown-funds`. */
export const UnknownFund = Type.Object({
  fund: Type.String({ description: "The id that is suggested: the tables' code, or else their name." }),
  names: Type.Array(Type.String(), { description: 'Each name and code that its tables give.' }),
  sides: Type.Array(Side),
  files: Type.Array(Serial),
  from: BusinessDate,
  through: BusinessDate,
  similar: Type.Array(Type.String(), { description: 'Known funds with a close name. It may be one of them.' }),
  terms: Optional(Terms),
  bankName: Optional(
    Type.String({ description: "The table's name for the cash account that the draft calls `bank`." }),
  ),
  notes: Type.Array(Type.Object({ field: Optional(Type.String()), summary: Type.String(), summaryZh: Type.String() }), {
    description: 'What the tables do not say and someone must fill in, or why there is no draft.',
  }),
});
export type UnknownFund = Static<typeof UnknownFund>;

/** The body of `POST /v1/inbox/unknown-funds`. With neither field, every unknown fund is added as it was drafted. */
export const FundsToAdd = closed({
  funds: Optional(Type.Array(Name, { maxItems: INBOX_LIMITS.files, description: 'To add as they were drafted.' })),
  terms: Optional(Type.Array(Terms, { maxItems: INBOX_LIMITS.files, description: 'Drafts that were edited.' })),
});
export type FundsToAdd = Static<typeof FundsToAdd>;

export const FundsAdded = Type.Object({ added: Type.Array(Type.String()) });
