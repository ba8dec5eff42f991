import type { User } from '../../../../contracts/api/access';
import type { AlertNotice } from '../../../../contracts/api/alerts';
import type { Side } from '../../../../contracts/primitives';
import type { DayReport } from '../../../../contracts/reports/report';
import type { Terms } from '../../../../contracts/terms/terms';
import type { Topic } from '../../../../contracts/topics/messages';
import type { Language } from '../../../../contracts/words';
import type { Rules } from '../../../../shared/accounting/terms/rules';
import type { Cell, Grid } from '../../../../shared/formats/grids/grid';
import type { Message } from '../../../../shared/platform/bus/endpoint';
import type { App } from '../../../../shared/platform/http/app';
import type { Job } from '../../../../shared/platform/runtime/job';
import type { Tx } from '../../../../shared/platform/store/store';
import type { BooksOfDay, DayCheckLoader } from '../../engine/assemble-day';
import type { EarlierDays } from '../../engine/earlier-days';
import type { ReconcilerTables } from '../schema/tables';
import type { DutyChange } from './change-kind';
import type { FundView } from './fund-view';
import type { Db, FundTransaction, Reconciler } from './reconciler';

/**
 * One of the custodian's duties beside reconciling, such as investment limits or the holder register. The core calls
 * each duty through this alone. The members down to `dossier` are required, so that none is forgotten: one
 * that does not apply is `null`, or else empty.
 */
export interface Duty {
  name: string;
  /** Its SQL, by the number of the reconciler's migration that runs it. */
  migrations: Readonly<Record<number, string>>;
  /** A dynamic import, since the thread that does the reconciler's work loads no routes. */
  routes: (() => Promise<{ addRoutes(app: App, reconciler: Reconciler): void }>) | null;
  /** Its changes that need a second person. */
  approvals: readonly DutyChange[];
  /**
   * Does what follows from a new day or from the time, and sets its alerts, whenever the fund has no day left to
   * reconcile. Returns when to be called again at the latest: now if it has more to do, or `NEVER`.
   */
  watch: ((tx: FundTransaction, view: FundView) => Promise<number>) | null;
  /** The days after `date` will be reconciled again, so whatever it worked out from them no longer holds. */
  rewind: ((tx: FundTransaction, date: string) => Promise<unknown>) | null;
  /** Throws `Altered` unless its tables say what the fund's audit chain does. The chain has been checked already. */
  verify: ((reader: Db, fund: string) => Promise<void>) | null;
  dossier: ((reader: Db, day: DossierDay) => Promise<DossierPart>) | null;

  /** Its watch comes before the deadlines are looked at, and finishes first, because it may have days reconciled again. */
  watchesFirst?: true;
  /** Brings its own tables up to date before a day is reconciled and stored. A preview does not call it. */
  beforeDay?(tx: FundTransaction, rules: Rules): Promise<void>;
  /** What it adds to a day's report. */
  dayCheck?: DayCheckLoader<StoredDays>;
  /** How that part of a report is shown in the workbook and on the printed page. */
  exportReport?(report: DayReport, language: Language): ReportExport;
  afterDay?(tx: FundTransaction, day: BooksOfDay & { reportVersion: number }): Promise<void>;
  /** A book's days after `since` are new or replaced. `rewind` has been called. */
  afterBookChange?(tx: FundTransaction, side: Side, since: string): Promise<void>;
  /** The fund has new terms, which differ after `since`. `rewind` is called next. */
  afterTermsChange?(tx: FundTransaction, versions: readonly Terms[], since: string): Promise<void>;
  /** The part of the terms that holds the manager to account. Only the custodian may approve a change of it. */
  custodianTerms?(terms: Terms | undefined): unknown;
  /** Whether the details of the audit records with this subject are kept from a reader. */
  hidesAuditOf?(subject: string, reader: Pick<User, 'role'>): boolean;
  /** An alert without what a user or a channel with only these funds may not know. */
  withholdFromAlert?(db: Db, audience: Pick<User, 'funds'>, alert: number, notice: AlertNotice): Promise<AlertNotice>;
  /** Background work that is not about one fund. */
  jobs?(reconciler: Reconciler): Record<string, Job>;
  feed?: DutyFeed;
}

export const NEVER = Number.POSITIVE_INFINITY;

/** What a service, or its preview of a correction, offers a day's checks to read. */
export interface StoredDays extends EarlierDays {
  db: Db;
}

export interface ReportExport {
  /** Rows for the summary. */
  summary: Cell[][];
  grids: Grid[];
}

export interface DossierDay {
  fund: string;
  date: string;
  /** Every version. */
  reports: readonly DayReport[];
  /** Who asks for the dossier. */
  reader: Pick<User, 'role'> & Partial<Pick<User, 'funds'>>;
}

export interface DossierPart {
  /** Fields to add to the dossier, under names that it does not have already. */
  sections?: object;
  /** The subjects of the audit records that belong in it. */
  subjects: readonly string[];
}

/** A topic that only this duty reads, and the one that it answers on. */
export interface DutyFeed {
  topic: Topic;
  answersOn: Topic;
  receive(tx: Tx<ReconcilerTables>, reconciler: Reconciler, messages: Message[]): Promise<void>;
  /** Tries a refused message again. Returns why it is still refused, if it is. */
  retry(tx: FundTransaction, body: Buffer, origin: string): Promise<string | undefined>;
  /** A refused message of the fund has been accepted or dismissed. */
  afterRefusalSettled(tx: FundTransaction): Promise<void>;
  /** Messages have been lost from a topic, or, with no `losses`, none are any longer. */
  afterLoss(tx: FundTransaction, losses: string[]): Promise<void>;
}
