import type { Token, User } from '../../../../contracts/api/access';
import type { Seen, ShownAnswer } from '../../../../contracts/books/corrections';
import type { Change } from '../../../../contracts/casework/approvals';
import type { BreakAction } from '../../../../contracts/casework/breaks';
import type { ColumnMapping } from '../../../../contracts/files/read-options';
import type { InboxCause } from '../../../../contracts/inbox/causes';
import type { Placing } from '../../../../contracts/inbox/inbox';
import type { BothSides, Side } from '../../../../contracts/primitives';
import type { AgreedPrice } from '../../../../contracts/reports/agreed-prices';
import type { AuditRecord } from '../../../../contracts/reports/fund-views';
import type { ErrorCause, Publication, Restatement } from '../../../../contracts/reports/publication';
import type { Flag, Outcome } from '../../../../contracts/reports/report';
import type { UploadOptions, UploadPreview } from '../../../../contracts/reports/uploads';
import type { CalendarSpan } from '../../../../contracts/terms/calendars';
import type { Terms } from '../../../../contracts/terms/terms';
import { instant } from '../../../../shared/base/zone';
import { linkHash } from '../../../../shared/platform/store/chain';
import type { Duty } from '../context/duty';
import type { Db, FundTransaction } from '../context/reconciler';
import type { RowOf } from '../schema/tables';

type OfRequest<More = unknown> = { approval: number } & More;
type Verdict = OfRequest<{ kind: string; text?: string | undefined; book?: Side }>;
type BreakActions = { [Action in BreakAction as `break.${Action['action']}`]: Omit<Action, 'action'> };
type OfFile = { side: Side; name: string; digest: string };
type UploadEffect = { digest: string; facts: string } & Pick<UploadPreview, 'effect' | 'from' | 'through'>;

/** What each kind of audit record says. A duty adds its own kinds by declaration merging. */
export interface AuditDetails extends BreakActions {
  'user.set': User;
  'token.issued': Token;
  'token.revoked': Token;
  'terms.set': readonly Terms[];
  'calendar.set': readonly CalendarSpan[];
  'calendar.confirmed': { from: string; until: string | undefined; opened: string[]; shut: string[] };
  'mapping.saved': ColumnMapping;
  'mapping.deleted': Record<string, never>;
  'day.reconciled': { version: number; digest: string; bookVersions: BothSides<number>; outcome: Outcome };
  'day.held': { suspended: boolean; lacks: Side[] };
  'repeats.accepted': { version: number; digest: string; flags: Flag[]; reason: string };
  'nav.published': Publication;
  'nav.restated': Restatement;
  'error.attributed': OfRequest<{ cause: ErrorCause }>;
  'price.agreed': Omit<AgreedPrice, 'at' | 'ended'>;
  'price.ended': { id: number } & Omit<NonNullable<AgreedPrice['ended']>, 'at'>;
  'break.attach': { name: string; bytes: number; digest: string };
  'break.acceptance-lapsed': { reason: string };
  'break.continues': { break: string };
  'approval.requested': OfRequest<{ change: Change; approver: Side | undefined; seen: BothSides<Seen> | undefined }>;
  'approval.approved': Verdict;
  'approval.rejected': Verdict;
  'approval.stale': Verdict;
  'approval.refused': Verdict;
  'decision.lapsed': OfRequest;
  'decision.restored': OfRequest;
  'correction.queued': OfRequest;
  'correction.answered': OfRequest<{ answer: ShownAnswer }>;
  'upload.received': { digest: string; options: UploadOptions; origin?: string };
  'upload.applied': UploadEffect;
  'upload.withdrawn': UploadEffect;
  'upload.replaced': { by: number };
  'inbox.placed': OfFile & { placing: Placing; overruled: InboxCause['code'][] };
  'inbox.retried': OfFile;
  'inbox.dismissed': OfFile & { reason: string };
}

export type AuditKind = keyof AuditDetails;

/** A record of the chain. Its `kind` says what its `detail` is. */
export type AuditEntry<Kind extends AuditKind = AuditKind> = {
  [Each in Kind]: Omit<RowOf<'audit'>, 'kind' | 'detail'> & { kind: Each; detail: AuditDetails[Each] };
}[Kind];

/** The one place where a stored detail is parsed. Only `record` writes one, so it is what its kind says. */
export const entryIn = (row: RowOf<'audit'>) => ({ ...row, detail: JSON.parse(row.detail) }) as AuditEntry;

/** The entries of some kinds among these rows. */
export const entriesIn = <Kind extends AuditKind>(rows: readonly RowOf<'audit'>[], ...kinds: Kind[]) =>
  rows.filter((row) => kinds.some((kind) => kind === row.kind)).map((row) => entryIn(row) as AuditEntry<Kind>);

/** A fund's entries of some kinds, oldest first: those about one subject, or else all. */
export async function entriesOf<Kind extends AuditKind>(
  { db }: Db,
  about: { fund: string; subject?: string },
  ...kinds: Kind[]
): Promise<AuditEntry<Kind>[]> {
  const rows = db
    .selectFrom('audit')
    .selectAll()
    .where((eb) => eb.and(about));
  return entriesIn(await rows.where('kind', 'in', kinds).orderBy('seq').execute(), ...kinds);
}

export const auditHash = (previous: string, row: Omit<RowOf<'audit'>, 'hash'>): string =>
  linkHash(previous, row.fund, row.seq, row.at, row.actor, row.kind, row.subject, row.detail);

export const chainHead = ({ db }: Db, fund: string) =>
  db
    .selectFrom('audit')
    .select(['seq', 'hash'])
    .where('fund', '=', fund)
    .orderBy('seq', 'desc')
    .limit(1)
    .executeTakeFirst();

/** Appends to the fund's chain. `subject` is the day, break, user or calendar that the record is about. */
export async function record<Kind extends AuditKind>(
  tx: FundTransaction,
  kind: Kind,
  subject: string,
  detail: AuditDetails[Kind],
): Promise<void> {
  const { fund, actor, nowMs } = tx;
  const head = await chainHead(tx, fund);
  const row = { fund, seq: (head?.seq ?? 0) + 1, at: nowMs, actor, kind, subject, detail: JSON.stringify(detail) };
  await tx.db
    .insertInto('audit')
    .values({ ...row, hash: auditHash(head?.hash ?? '', row) })
    .execute();
}

export const recordsAbout = ({ db }: Db, fund: string, subject: string) =>
  db.selectFrom('audit').selectAll().where('fund', '=', fund).where('subject', '=', subject).orderBy('seq');

export const auditRecord = (row: RowOf<'audit'>): AuditRecord => ({ ...entryIn(row), at: instant(row.at) });

/** A record as one reader may see it. One whose details are kept from them still has its place in the chain. */
export const auditRecordFor = (
  duties: readonly Duty[],
  reader: Pick<User, 'role'>,
  row: RowOf<'audit'>,
): AuditRecord =>
  duties.some((duty) => duty.hidesAuditOf?.(row.subject, reader))
    ? { ...auditRecord(row), detail: { withheld: true } }
    : auditRecord(row);
