import type { AlertNotice, AlertReason, Severity } from '../../../../contracts/api/alerts';
import type { Waiting } from '../../../../contracts/books/closed-day';
import type { Seen, ShownAnswer } from '../../../../contracts/books/corrections';
import type { DatedAhead } from '../../../../contracts/books/dated-ahead';
import type { Change } from '../../../../contracts/casework/approvals';
import type { ColumnMapping } from '../../../../contracts/files/read-options';
import type { Reading } from '../../../../contracts/files/statements';
import type { InboxCause } from '../../../../contracts/inbox/causes';
import type { FileSubject, InboxFile, Placing } from '../../../../contracts/inbox/inbox';
import type { BothSides } from '../../../../contracts/primitives';
import type { DayStatus, ReportSummary } from '../../../../contracts/reports/fund-views';
import type { Publication } from '../../../../contracts/reports/publication';
import type { Break, DayReport } from '../../../../contracts/reports/report';
import type { PhysicalCount, UploadOptions, UploadPreview } from '../../../../contracts/reports/uploads';
import { canonicalJson } from '../../../../shared/base/digest';
import { jsonColumn, packedColumn } from '../../../../shared/platform/store/stored-body';
import type { Carry } from '../../engine/day/context/carry';
import type { Fact } from '../../engine/evidence/facts';
import type { StoredMatches } from '../../engine/matching/stored-matches';
import type { ChangeOf } from '../context/change-kind';

/** Something that is wrong with one fund now. */
export interface Condition {
  fund: string;
  date?: string;
  /** The console page to link to, if it is not the fund's or the day's. */
  page?: string;
  /** Conditions of one bundle make one alert. */
  bundle: string;
  /** The alert's title when several funds are in it. Only a bundle that funds can share has one. */
  sharedTitle?: string;
  severity: Severity;
  reasons: AlertReason[];
  title: string;
  details: string[];
  /** Set if it ends by itself. */
  untilMs?: number;
}

/** What the lists show of a publication. */
export interface Published extends NonNullable<DayStatus['publication']> {
  classes: Pick<Publication['classes'][number], 'class' | 'unitNav'>[];
}

/** Valuation is suspended from `from`, and resumes on `until`. */
export interface Suspension {
  from: string;
  until?: string;
}

/** A book's last day and net assets from before it came back with fewer events. */
export interface BeforeRebuild {
  date: string;
  netAssets: string;
}

/** How people have placed a file of the inbox: one, or the one who asked and the one who approved. */
export interface ByHand {
  placing: Placing;
  by: string[];
  /** The causes that they saw and overruled. Any other still has the file wait. */
  passes: InboxCause['code'][];
}

/** What was read from an uploaded file, or entered as a count. */
export type UploadContent = Reading | { count: PhysicalCount };

/**
 * The reader and writer of each of the core's JSON columns, by table and column. Those written by `canonicalJson` are
 * compared as text.
 */
export const BODIES = {
  funds: { suspensions: jsonColumn<Suspension[]>() },
  books: { waiting: jsonColumn<Waiting>(), ahead: jsonColumn<DatedAhead>() },
  book_counts: { before_rebuild: jsonColumn<BeforeRebuild>(canonicalJson) },
  carries: { body: packedColumn<Carry>() },
  reports: {
    summary: jsonColumn<ReportSummary>(),
    body: packedColumn<DayReport>(),
    /** The body before it is packed, which is what its digest is taken of. */
    text: jsonColumn<DayReport>(),
    matches: packedColumn<StoredMatches>(),
  },
  days: { published: jsonColumn<Published>() },
  breaks: { body: jsonColumn<Break>() },
  approvals: {
    change: jsonColumn<Change>(canonicalJson),
    seen: jsonColumn<BothSides<Seen>>(canonicalJson),
    answers: jsonColumn<ShownAnswer[]>(canonicalJson),
  },
  conditions: { body: jsonColumn<Condition>() },
  alerts: { conditions: jsonColumn<Condition[]>() },
  deliveries: { notice: jsonColumn<AlertNotice>() },
  uploads: { options: jsonColumn<UploadOptions>(canonicalJson), preview: jsonColumn<UploadPreview>() },
  readings: { body: packedColumn<UploadContent>() },
  sendings: { body: packedColumn<readonly object[]>() },
  facts: { body: packedColumn<Fact[]>() },
  inbox_files: {
    subject: jsonColumn<FileSubject>(),
    cause: jsonColumn<InboxCause>(canonicalJson),
    by_hand: jsonColumn<ByHand>(),
    dismissed: jsonColumn<NonNullable<InboxFile['dismissed']>>(),
  },
  inbox_readings: { body: packedColumn<Reading>() },
  mappings: { body: jsonColumn<ColumnMapping>() },
};

/** The change of a request that was selected by its kind. */
export function askedChange<Kind extends Change['kind']>(row: { change: string }, ...kinds: Kind[]): ChangeOf<Kind> {
  const change = BODIES.approvals.change.read(row.change);
  const isWanted = (each: Change): each is ChangeOf<Kind> => kinds.some((kind) => kind === each.kind);
  if (isWanted(change)) return change;
  throw new Error(`invariant broken: a request for ${change.kind} was read as one for ${kinds.join(' or ')}`);
}
