import type { ClassUnits, Holder, Snapshot } from '../../../../../contracts/duties/register';
import type { RegisterOccasion } from '../../../../../contracts/terms/register';
import { jsonColumn } from '../../../../../shared/platform/store/stored-body';
import type { RowOf } from '../../../core/schema/tables';

interface RegisterTables {
  /** Working state: each trading day for which a register is required, or was sent. */
  register_days: {
    fund: string;
    date: string;
    /** The occasions for a register that the books show, such as a month's end. */
    noted: string;
    /** The occasions for which a person has asked for a register. */
    called: string;
    /** The latest snapshot, if any was sent. */
    version: number | null;
    /** The latest snapshot's units by class, beside each book's. */
    units: string;
    /** The day's `waiverBasis` when two people waived it. */
    waived: string | null;
    /** 1 while the watch has to review the day. */
    watch: number;
  };
  /** A snapshot: one version of a day's register, as it was sent. */
  registers: { fund: string; date: string; version: number; sent_by: string; sent_at: number; summary: string };
  /** A snapshot's holders and its original file, in gzipped parts. No other table names a holder. */
  register_parts: { fund: string; date: string; version: number; kind: PartKind; seq: number; body: Buffer };
}

declare module '../../../core/schema/tables' {
  interface ReconcilerTables extends RegisterTables {}
}

export type DayRow = RowOf<'register_days'>;
export type SnapshotRow = RowOf<'registers'>;
export type PartKind = 'holders' | 'original';
export type StoredHolder = Omit<Holder, 'rank' | 'share' | 'large'>;

export interface RegisterSummary
  extends Pick<Snapshot, 'sha256' | 'format' | 'holders' | 'units' | 'classes' | 'notes'> {
  /** The units of each holder who is large by the lowest threshold that terms may set. */
  largest: string[];
  /** The last hash of the chain over all of its parts. */
  parts: string;
}

/** `register_days.noted` and `register_days.called`. */
export const occasionsColumn = jsonColumn<RegisterOccasion[]>();
/** `register_days.units`. A waiver names the hash of this text, so the order of its keys is fixed. */
export const unitsColumn = jsonColumn<ClassUnits[]>((units) =>
  JSON.stringify(units, ['class', 'register', 'manager', 'custodian']),
);
/** `registers.summary`. */
export const summaryColumn = jsonColumn<RegisterSummary>();
/** The unzipped `register_parts.body` of the kind `holders`. */
export const holdersPart = jsonColumn<StoredHolder[]>();

export const REGISTER_TABLES_1 = `
  create table register_days (fund TEXT not null, date TEXT not null, noted TEXT not null, called TEXT not null,
    version INT, units TEXT not null, waived TEXT, watch INT not null, primary key (fund, date));
  create index register_days_watched on register_days (fund, date) where watch = 1;
  create table registers (fund TEXT not null, date TEXT not null, version INT not null, sent_by TEXT not null,
    sent_at INT not null, summary TEXT not null, primary key (fund, date, version));
  create table register_parts (fund TEXT not null, date TEXT not null, version INT not null, kind TEXT not null,
    seq INT not null, body BYTES not null, primary key (fund, date, version, kind, seq));`;
