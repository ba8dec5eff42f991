import type { Part } from './packed-register';

interface RegisterTables {
  /** Working state: each trading day for which a register is required, or was sent. */
  register_days: {
    fund: string;
    date: string;
    /** The occasions that the books show, and those that people have called. */
    noted: string;
    called: string;
    version: number | null;
    /** The latest snapshot's units by class, with each book's. */
    units: string;
    /** What the day stood at when two people waived it. */
    waived: string | null;
    /** 1 while it has to be looked at whenever the fund is. */
    watch: number;
  };
  registers: { fund: string; date: string; version: number; sent_by: string; sent_at: number; summary: string };
  /** The only place where holders are named. */
  register_parts: { fund: string; date: string; version: number; kind: Part['kind']; seq: number; body: Buffer };
}

declare module '../../core/schema/tables' {
  interface ReconcilerTables extends RegisterTables {}
}

export const REGISTER_TABLES_1 = `
  create table register_days (fund TEXT not null, date TEXT not null, noted TEXT not null, called TEXT not null,
    version INT, units TEXT not null, waived TEXT, watch INT not null, primary key (fund, date));
  create index register_days_watched on register_days (fund, date) where watch = 1;
  create table registers (fund TEXT not null, date TEXT not null, version INT not null, sent_by TEXT not null,
    sent_at INT not null, summary TEXT not null, primary key (fund, date, version));
  create table register_parts (fund TEXT not null, date TEXT not null, version INT not null, kind TEXT not null,
    seq INT not null, body BYTES not null, primary key (fund, date, version, kind, seq));`;
